function [text, status, message] = program(words, ranks, quiet, folder, may_reject)
% Runs the program, and turns its exit statuses into errors. Its output passes through the folder.
command = quote(setting('CONELYAP', 'conelyap'));
if ~(isnumeric(ranks) && isscalar(ranks) && ranks >= 1 && mod(ranks, 1) == 0)
    error('conelyap:input', 'ranks must be a whole number from 1 on');
elseif ranks > 1
    % Rank 0 needs no core of its own, and containers run as root. Open MPI refuses both unless told.
    command = sprintf(['OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=%s ' ...
                       'OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 %s -n %d %s'], ...
                      quote(setting('PRTE_MCA_rmaps_default_mapping_policy', ':oversubscribe')), ...
                      setting('CONELYAP_LAUNCHER', 'mpirun'), ranks, command);
end
if ~exist('OCTAVE_VERSION', 'builtin') % MATLAB puts its own copies of system libraries on the loader's path
    folders = strsplit(getenv('LD_LIBRARY_PATH'), ':');
    folders = folders(~strncmp(folders, matlabroot, numel(matlabroot)));
    command = ['LD_LIBRARY_PATH=' quote(strjoin(folders, ':')) ' ' command];
end
words = cellfun(@quote, words, 'UniformOutput', false);
status = system(sprintf('env %s %s </dev/null >%s 2>%s', command, strjoin(words, ' '), ...
                        quote(fullfile(folder, 'out')), quote(fullfile(folder, 'err'))));
text = conelyap.internal.read(fullfile(folder, 'out'));
log = conelyap.internal.read(fullfile(folder, 'err'));
if ~quiet
    fprintf('%s', log);
end

% The last message, without what a launcher adds after it.
message = strtrim(regexprep(log, {'^(.*\n)?conelyap: ', '\n-----.*'}, ''));
if status == 2
    error('conelyap:input', '%s', message);
elseif status == 1 && ~may_reject
    error('conelyap:rejected', 'conelyap: %s', message);
elseif status == 127
    error('conelyap:missing', '%s; put it on the PATH, or set CONELYAP or CONELYAP_LAUNCHER', message);
elseif status ~= 0 && status ~= 1
    error('conelyap:runtime', 'conelyap ended with status %d: %s', status, message);
elseif status == 0 && quiet && ~isempty(strfind(log, 'conelyap: '))
    warning('conelyap:note', '%s', message);
end
end

function value = setting(name, default)
value = getenv(name);
if isempty(value)
    value = default;
end
end

function word = quote(text)
word = ['''' strrep(text, '''', '''\''''') ''''];
end

function [content, text, options] = command(name, given, defaults)
% Runs a command on names and values. Gives the file that it writes, its text, and its options as they were passed.
[file, pairs] = split_arguments(given);
pairs = [defaults, pairs];
[folder, cleanup] = conelyap.internal.scratch(); %#ok<ASGLU>
keys = struct();
options = struct();
for i = 1:2:numel(pairs)
    if is_system_key(pairs{i})
        keys.(pairs{i}) = pairs{i + 1};
    else
        options.(regexprep(pairs{i}, {'-', '^start$'}, {'_', 'from'})) = pairs{i + 1};
    end
end
if isempty(file)
    file = conelyap.internal.system_file(keys, folder);
elseif ~isempty(fieldnames(keys))
    error('conelyap:input', 'keys cannot be added to a system file; ''set'', struct(''k'', 3) changes a parameter');
end
ranks = 1;
if isfield(options, 'ranks')
    ranks = options.ranks;
    options = rmfield(options, 'ranks');
end
if isfield(options, 'candidate') && isnumeric(options.candidate)
    options.candidate = conelyap.internal.matrix_file(options.candidate, fullfile(folder, 'candidate'));
end
[words, options] = option_words(options);
output = fullfile(folder, 'output.json');
if strcmp(name, 'simulate')
    output = fullfile(folder, 'output.csv');
end
try
    text = conelyap.internal.program([{name}, words, {'-o', output, '--', file}], ranks, ...
                                     ~isfield(options, 'quiet') || options.quiet, folder, strcmp(name, 'check'));
catch problem
    here = [regexptranslate('escape', folder) '/'];
    error(problem.identifier, '%s', regexprep(problem.message, {[here 'system.json[:0-9]* '], here}, ''));
end
content = conelyap.internal.read(output);
end

function [file, pairs] = split_arguments(pairs)
file = '';
for i = find(cellfun(@(value) isa(value, 'string'), pairs))
    pairs{i} = convertStringsToChars(pairs{i});
end
if mod(numel(pairs), 2) == 1 && ischar(pairs{1})
    file = pairs{1};
    pairs(1) = [];
elseif mod(numel(pairs), 2) == 1
    pairs = [{'A'}, pairs];
end
if ~iscellstr(pairs(1:2:end)) || numel(unique(pairs(1:2:end))) < numel(pairs) / 2
    error('conelyap:input', 'the arguments must be pairs of a name and a value, with no name twice');
end
end

function answer = is_system_key(name)
answer = any(strcmpi(name, {'name', 'variables', 'parameters', 'A', 'b', 'f', 'modes', 'cone', 'constraints', ...
                            'reflection', 'complementarity', 'equilibrium', 'search'}));
end

function [words, options] = option_words(options)
words = {};
for name = fieldnames(options).'
    value = options.(name{1});
    word = ['--' strrep(name{1}, '_', '-')];
    if islogical(value)
        words(end + 1:end + value) = {word};
    elseif isstruct(value)
        for key = fieldnames(value).'
            words{end + 1} = [word '=' key{1} '=' option_text(name{1}, value.(key{1}))]; %#ok<AGROW>
        end
    else
        options.(name{1}) = option_text(name{1}, value);
        words{end + 1} = [word '=' options.(name{1})]; %#ok<AGROW>
    end
end
end

% A point is a list, and each row of anything else is a range or a mode with its duration.
function text = option_text(name, value)
if ischar(value)
    text = value;
elseif iscellstr(value)
    text = strjoin(value, ',');
elseif any(strcmp(name, {'from', 'weights'}))
    text = strjoin(conelyap.internal.decimals(value).', ',');
elseif any(strcmp(name, {'r', 'degree', 'depth'})) && numel(value) > 2 && all(diff(value) == 1)
    text = option_text(name, value([1, end]));
else
    rows = cellfun(@(row) strjoin(conelyap.internal.decimals(row).', ':'), num2cell(value, 2), 'UniformOutput', false);
    text = strjoin(rows.', ',');
end
end

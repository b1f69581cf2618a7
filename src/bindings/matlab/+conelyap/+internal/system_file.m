function path = system_file(keys, folder)
% Writes a struct of keys as a system file. Numbers become strings, and matrices files of their own.
path = fullfile(folder, 'system.json');
conelyap.internal.write(path, jsonencode(plain(keys, '', [folder '/'])));
end

function value = plain(value, key, stem)
is_matrix = any(strcmp(key, {'A', 'B', 'C', 'D', 'F', 'rays', 'reflection'}));
is_list = any(strcmp(key, {'variables', 'f', 'b', 'c', 'constraints', 'equilibrium', 'modes'}));
if isa(value, 'sym')
    value = arrayfun(@char, value, 'UniformOutput', false);
elseif isa(value, 'string')
    value = convertStringsToChars(value);
elseif isstruct(value) && is_list
    value = num2cell(value);
end
if isstruct(value)
    for name = fieldnames(value).'
        inner = name{1};
        if strcmp(key, 'parameters') % whatever its name, a parameter is a number
            inner = '';
        end
        value.(name{1}) = plain(value.(name{1}), inner, [stem name{1}]);
    end
elseif ischar(value)
    if is_matrix && ~strncmp(value, '/', 1) && isfile(regexprep(value, ':\w+$', ''))
        value = fullfile(pwd, value);
    end
elseif iscell(value)
    for i = 1:numel(value)
        value{i} = plain(value{i}, '', sprintf('%s%d', stem, i));
    end
    if is_matrix
        value = num2cell(value, 2);
    end
elseif is_matrix
    value = conelyap.internal.matrix_file(value, stem);
elseif ~isvector(value)
    error('conelyap:input', '%s must be a vector', key);
elseif ~(islogical(value) && isscalar(value))
    value = conelyap.internal.decimals(value);
    if isscalar(value) && ~is_list
        value = value{1};
    end
end
end

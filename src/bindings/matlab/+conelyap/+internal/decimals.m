function texts = decimals(values)
% A column of the shortest decimals that round to the values, each at its own precision.
if ~isreal(values)
    error('conelyap:input', 'a number is complex');
end
values = full(values(:));
texts = cell(size(values));
left = (1:numel(values)).';
if isinteger(values) || islogical(values)
    texts = arrayfun(@(value) sprintf('%d', value), values, 'UniformOutput', false);
    return
end
for digits = 15 - 9 * isa(values, 'single'):17
    if ~isempty(left)
        joined = sprintf(sprintf('%%.%dg ', digits), values(left));
        texts(left) = regexp(joined(1:end - 1), ' ', 'split');
        left = left(cast(sscanf(joined, '%f'), class(values)) ~= values(left));
    end
end
end

function trajectory = simulate(varargin)
% SIMULATE  Follow one trajectory in floating point.
%   trajectory = conelyap.simulate([-1 -2; -1 -1], 'start', [1 0.5], 'until', 10)
%
%   The fields t, x, multipliers and mode have a row for each time, and variables names the columns of x.
[content, ~, options] = conelyap.internal.command('simulate', varargin, {});
states = sum(options.from == ',') + 1;
[header, rows] = strtok(content, newline);
names = strsplit(header, ',');
table = reshape(sscanf(strrep(rows, ',', ' '), '%f'), numel(names), []).';
last = numel(names) - (numel(names) > 1 + states && ~isempty(strfind(names{end}, 'mode')));
trajectory = struct('t', table(:, 1), 'x', table(:, 2:1 + states), 'multipliers', table(:, 2 + states:last), ...
                    'mode', table(:, last + 1:end), 'variables', {names(2:1 + states)});
end

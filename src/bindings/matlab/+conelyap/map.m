function result = map(varargin)
% MAP  Prove verdicts on the cells of a box of parameters.
%   result = conelyap.map('plant.yaml', 'vary', struct('k', [0 5]), 'resolution', 32)
%
%   It takes a system as conelyap.solve does. result.cells has the box and the verdict of each cell.
[content, text] = conelyap.internal.command('map', varargin, {'quiet', true});
result = conelyap.Result(content, text);
end

function result = solve(varargin)
% SOLVE  Decide stability, with a proof that is checked in exact arithmetic.
%   result = conelyap.solve('A', [-1 -2; -1 -1], 'cone', 'orthant', 'time_limit', 10, 'ranks', 4)
%
%   The names are the keys of a system file, and the command's options with _ for -. A system file or the matrix A
%   may come before them. A double stands for the shortest decimal that rounds to it, so 0.1 is 1/10.
%   The program is getenv('CONELYAP'), or else conelyap on the PATH. Bad input raises conelyap:input.
%
%   See also conelyap.Result.
[content, text] = conelyap.internal.command('solve', varargin, {'quiet', true});
result = conelyap.Result(content, text);
end

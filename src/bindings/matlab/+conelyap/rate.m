function result = rate(varargin)
% RATE  Bracket the worst decay rate.
%   result = conelyap.rate([-1 2; -3 -4], 'cone', 'free', 'tolerance', 1e-3)
%
%   It takes a system as conelyap.solve does. result.rate is [lower, upper].
[content, text] = conelyap.internal.command('rate', varargin, {'quiet', true});
result = conelyap.Result(content, text);
end

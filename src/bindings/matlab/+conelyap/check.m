function result = check(varargin)
% CHECK  Prove or refute a Lyapunov function of your own.
%   result = conelyap.check([-1 -2; -1 -1], 'candidate', 'x1^2 + x1*x2 + x2^2')
%
%   The candidate may also be the matrix P of x'*P*x. result.status is 'proved', 'refuted' or 'undecided'.
[content, text] = conelyap.internal.command('check', varargin, {});
result = conelyap.Result(content, text);
end

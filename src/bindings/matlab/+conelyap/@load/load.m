classdef load < conelyap.Result
% LOAD  Open a saved result, map or rate. What it claims is not checked until you call result.verify().
%   result = conelyap.load('plant.json')

% As a function of this name, Octave would warn at every start that it shadows a built-in one.
    methods
        function self = load(path)
            self = self@conelyap.Result(conelyap.internal.read(char(path)), '');
        end
    end
end

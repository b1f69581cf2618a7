classdef Result < handle
% RESULT  What solve, check, map, rate and load give.
%   verdict, scope, status   text, or '' where there is none
%   cells, rate, M           of a map and of a rate, rounded to doubles; data has the exact numbers
%   P, equilibrium, level, witness, V(x), W(x), attracted(x)   from the program's .m report
%   verify(), save(path), report(path)
    properties (SetAccess = private)
        data % the whole JSON
        text % what the program printed
    end
    properties (Dependent)
        verdict
        scope
        status
        variables
        cells
        rate
        M
        P
        equilibrium
        level
        witness
    end
    properties (Access = private)
        content
        definitions
        script_cleanup % MATLAB calls a script's local functions from its file
    end
    methods
        function self = Result(content, text)
            self.content = content;
            self.text = text;
            self.data = jsondecode(content);
            if ~isfield(self.data, 'format')
                error('conelyap:input', 'this is not a result of conelyap');
            end
        end

        function value = get.verdict(self), value = field(self.data, 'verdict', ''); end
        function value = get.scope(self), value = field(field(self.data, 'rate', self.data), 'scope', ''); end
        function value = get.status(self), value = field(field(self.data, 'candidate', []), 'status', ''); end
        function value = get.M(self), value = number(field(field(self.data, 'rate', []), 'M', []), []); end
        function value = get.P(self), value = self.defined('P'); end
        function value = get.equilibrium(self), value = reshape(self.defined('equilibrium'), [], 1); end
        function value = get.level(self), value = self.defined('level'); end
        function value = get.witness(self), value = reshape(self.defined('witness'), [], 1); end

        % The result of a large system leaves the default names out.
        function value = get.variables(self)
            value = reshape(field(self.data.system, 'variables', {}), 1, []);
            if isempty(value)
                value = self.defined('variables');
            end
        end

        function value = get.rate(self)
            value = [];
            if isfield(self.data, 'rate')
                value = [number(field(self.data.rate, 'lower', []), -Inf), ...
                         number(field(self.data.rate, 'upper', []), Inf)];
            end
        end

        function value = get.cells(self)
            stored = field(self.data, 'cells', {});
            if isstruct(stored)
                stored = num2cell(stored);
            end
            value = struct('box', cell(numel(stored), 1), 'verdict', '');
            for i = 1:numel(stored)
                value(i).box = structfun(@(ends) [number(ends{1}), number(ends{2})], stored{i}.box, ...
                                         'UniformOutput', false);
                value(i).verdict = stored{i}.verdict;
            end
        end

        function value = V(self, x), value = self.evaluate('V', x); end
        function value = W(self, x), value = self.evaluate('W', x); end
        function value = attracted(self, x), value = self.evaluate('attracted', x); end

        function holds = verify(self)
        % VERIFY  Check the proof again, in exact arithmetic. A rejection gives false, and its reason as a warning.
            [~, status, message] = self.run_program('verify', {}, true);
            holds = status == 0;
            if ~holds
                warning('conelyap:rejected', '%s', message);
            end
        end

        function save(self, path)
        % SAVE  Write the JSON, by rename.
            draft = sprintf('%s.%s', path, regexprep(tempname, '.*[/\\]', ''));
            conelyap.internal.write(draft, self.content);
            if exist('rename', 'builtin') % Octave's movefile hands the names to a shell
                rename(draft, path);
            else
                movefile(draft, path);
            end
        end

        function report(self, path)
        % REPORT  Write .html, .svg, .tex, .m, .py or a map's .csv.
            self.run_program('report', {['--output=' char(path)]}, false);
        end

        function disp(self)
            if isempty(self.text)
                fprintf('  conelyap result: %s %s\n', self.verdict, self.scope);
            else
                fprintf('%s', self.text);
            end
        end
    end
    methods (Access = private)
        function [text, status, message] = run_program(self, name, words, may_reject)
            [folder, cleanup] = conelyap.internal.scratch(); %#ok<ASGLU>
            file = fullfile(folder, 'result.json');
            conelyap.internal.write(file, self.content);
            [text, status, message] = conelyap.internal.program([{name, file}, words], 1, true, folder, may_reject);
        end

        % The program writes the report only for a proof that it accepts.
        function value = defined(self, name)
            if isempty(self.definitions) && ~isfield(self.data, 'cells')
                [folder, self.script_cleanup] = conelyap.internal.scratch();
                script = fullfile(folder, 'conelyap_script.m');
                self.report(script);
                self.definitions = conelyap.internal.definitions(script);
            end
            value = field(self.definitions, name, []);
        end

        function value = evaluate(self, name, x)
            handle = self.defined(name);
            if isempty(handle)
                error('conelyap:input', 'this result has no %s', name);
            elseif ~isvector(x) || numel(x) ~= numel(self.variables)
                error('conelyap:input', 'a point has %d entries', numel(self.variables));
            end
            value = handle(x(:));
        end
    end
end

function value = field(record, name, otherwise_value)
value = otherwise_value;
if isfield(record, name) && ~isempty(record.(name))
    value = record.(name);
end
end

function value = number(text, otherwise_value)
if isempty(text)
    value = otherwise_value;
else
    parts = [str2double(strsplit(text, '/')), 1];
    value = parts(1) / parts(2);
end
end

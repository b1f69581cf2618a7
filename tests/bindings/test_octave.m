% The MATLAB package and the .m report, for Octave's `test`, on the program that $CONELYAP names.

%!function assert_is_about(result, text)
%!  [folder, cleanup] = conelyap.internal.scratch();
%!  result.save([folder '/result.json']);
%!  conelyap.internal.write([folder '/system.yaml'], text);
%!  [status, said] = system(sprintf('"$CONELYAP" verify %s/result.json --system %s/system.yaml 2>&1', folder, folder));
%!  assert(status == 0, said);
%!endfunction

%!shared plant
%! plant = [-1 -2; -1 -1];

%!test % every kind of matrix gives the same exact system
%! A = [-0.1 0; 1e-7 -2.5];
%! for matrix = {A, sparse(A), single(A), {'-1/10', 0; 1e-7, '-5/2'}, '[-0.1 0; 1e-7 -2.5]'}
%!   assert_is_about(conelyap.solve('A', matrix{1}), 'A: [[-1/10, 0], [1/10000000, -5/2]]');
%! end
%! assert_is_about(conelyap.solve(-1/3), 'A: [[-0.3333333333333333]]');

%!test % structs and cells become the keys of a system file
%! result = conelyap.solve('modes', struct('A', {plant, -eye(2)}), 'cone', struct('F', [1 0; 1 1]), 'time_limit', 1);
%! assert_is_about(result, "modes: [{A: [[-1, -2], [-1, -1]]}, {A: [[-1, 0], [0, -1]]}]\ncone: {F: [[1, 0], [1, 1]]}");

%!test % a quadratic function comes as a handle and as a matrix, and a name stays text
%! name = 'it''s "Ω" $(true) \';
%! result = conelyap.solve(plant, 'name', name, 'r', 0, 'degree', [2 2], 'ranks', 3);
%! assert({result.verdict, result.scope, numel(result.data.ranks)}, {'stable', 'global', 3});
%! assert(result.data.system.name, name);
%! assert(result.V([1 2]), [1 2] * result.P * [1; 2], -1e-12);
%! assert([result.attracted([1 2]), result.attracted([-1 2])], [true false]);

%!test % a large sparse system gives a sparse matrix
%! result = conelyap.solve(spdiags(repmat([1 -3 -1.5], 300, 1), -1:1, 300, 300));
%! x = (1:300).';
%! assert(issparse(result.P) && numel(result.variables) == 300);
%! assert(result.V(x), x.' * result.P * x, -1e-12);

%!test % the report of a circuit with a diode runs
%! result = conelyap.solve('A', -1, 'complementarity', struct('B', 1, 'C', 1, 'D', 1));
%! assert(result.V(-1) > 0 && result.attracted(-1));

%!test % the report of a region runs as a script, in the user's coordinates
%! result = conelyap.solve('f', {'(x - 1)*(x - a)'}, 'variables', {'x'}, 'parameters', struct('a', 3), ...
%!                         'cone', 'free', 'equilibrium', 1);
%! [folder, cleanup] = conelyap.internal.scratch();
%! result.report([folder '/region.m']);
%! source([folder '/region.m']);
%! assert({verdict, equilibrium, V(1), attracted(1.01), attracted(3)}, {'stable', 1, 0, true, false});
%! assert(V(1.01) <= level && result.level == level);

%!test % a saved result verifies, and a forged one does not
%! [folder, cleanup] = conelyap.internal.scratch();
%! file = [folder '/it''s $here.json'];
%! result = conelyap.solve([1 0; 0 -1]);
%! result.save(file);
%! loaded = conelyap.load(file);
%! assert(loaded.verify() && isempty(loaded.P) && isequal(loaded.witness, [1; 0]));
%! conelyap.internal.write(file, strrep(fileread(file), '"unstable"', '"not-attractive"'));
%! forged = conelyap.load(file);
%! warning('off', 'conelyap:rejected', 'local');
%! assert(~forged.verify());

%!test % check proves and refutes
%! candidates = {'x1^2 + x1*x2 + x2^2', 'x1^2 - x2^2', [1 0.5; 0.5 1]; 'proved', 'refuted', 'proved'};
%! for candidate = candidates
%!   result = conelyap.check(plant, 'candidate', candidate{1});
%!   assert(result.status, candidate{2});
%! end

%!test % a map has the cells on both sides of the border
%! result = conelyap.map('A', {'k - 1'}, 'parameters', struct('k', 0), 'vary', struct('k', [0 3]), 'resolution', 8);
%! cells = result.cells;
%! boxes = cell2mat(arrayfun(@(cell) cell.box.k, cells, 'UniformOutput', false));
%! assert(unique({cells(boxes(:, 2) < 1).verdict}), {'stable'});
%! assert(unique({cells(boxes(:, 1) > 1).verdict}), {'unstable'});

%!test % a rate is bracketed
%! result = conelyap.rate([-1 2; -3 -4], 'cone', 'free', 'tolerance', 0.01);
%! assert(issorted([2.48, result.rate(1), 2.5, result.rate(2), 2.52]));
%! assert(result.M > 1 && strcmp(result.scope, 'global'));

%!test % a trajectory is parted into states, multipliers and modes
%! path = conelyap.simulate([-1 0; -1 0], 'start', [1; 0], 'until', 1);
%! assert([path.x, path.multipliers], exp(-path.t) * [1 0 0 1], 1e-9);
%! path = conelyap.simulate('modes', struct('A', {-1, 1}), 'start', 1, 'until', 2, 'mode', [1 1; 2 1]);
%! assert([path.x(end); unique(path.mode)], [1; 1; 2], 1e-9);

%!error <did you mean '--time-limit'> conelyap.solve(plant, 'time_limt', 1)
%!error id=conelyap:input conelyap.solve([1 2 3; 4 5 6])
%!error <complex> conelyap.solve(1i)
%!error id=conelyap:rejected conelyap.solve(plant, 'expect', 'unstable')

function path = matrix_file(matrix, stem)
% Writes a dense or sparse matrix in the Matrix Market format.
if ~ismatrix(matrix)
    error('conelyap:input', 'a matrix has %d dimensions', ndims(matrix));
end
[rows, columns, values] = find(matrix);
entries = [num2cell([rows(:), columns(:)]), conelyap.internal.decimals(values)].';
text = sprintf('%%%%MatrixMarket matrix coordinate real general\n%d %d %d\n', size(matrix), numel(values));
if ~isempty(values)
    text = [text, sprintf('%d %d %s\n', entries{:})];
end
path = [stem '.mtx'];
conelyap.internal.write(path, text);
end

function text = read(path)
% The text of a UTF-8 file.
[file, reason] = fopen(path, 'r');
if file < 0
    error('conelyap:input', '%s: %s', path, reason);
end
bytes = fread(file, [1, Inf], '*uint8');
fclose(file);
text = '';
if ~isempty(bytes)
    text = native2unicode(bytes, 'UTF-8');
end
end

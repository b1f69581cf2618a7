function write(path, text)
% Writes the text as UTF-8.
bytes = unicode2native(text, 'UTF-8');
file = fopen(path, 'w');
if file < 0 || (fwrite(file, bytes) ~= numel(bytes)) + (fclose(file) ~= 0) > 0
    error('conelyap:runtime', '%s: cannot write it', path);
end
end

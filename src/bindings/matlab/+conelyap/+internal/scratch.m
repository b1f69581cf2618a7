function [folder, cleanup] = scratch()
% A new folder, which lasts as long as the variable cleanup.
folder = tempname;
mkdir(folder);
cleanup = onCleanup(@() remove(folder));
end

function remove(folder)
delete(fullfile(folder, '*'));
rmdir(folder);
end

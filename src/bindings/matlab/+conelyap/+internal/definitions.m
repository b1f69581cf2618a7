function found_ = definitions(script_)
% The variables that a script defines, as a struct.
run(script_);
found_ = struct();
for name_ = who().'
    if name_{1}(end) ~= '_'
        found_.(name_{1}) = eval(name_{1});
    end
end
end

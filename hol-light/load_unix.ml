(* The toplevel must load the Unix library, but the compiler knows no directives and links it anyway. *)
let () =
  if Sys.backend_type <> Sys.Native then
    let path, channel = Filename.open_temp_file "copcert" ".ml" in
    output_string channel "#directory \"+unix\";;\n#load \"unix.cma\";;\n";
    close_out channel;
    (try use_file path with Failure _ -> ());
    Sys.remove path;;

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| lamden_repl::fuzzing::script(bytes));

fn main() -> std::process::ExitCode {
    lamden_repl::main()
}

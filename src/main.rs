//! The `lcdscope` program.

fn main() -> std::process::ExitCode {
    lcdscope::main()
}

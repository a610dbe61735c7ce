//! The `hensel` program.

#[global_allocator]
static ALLOCATOR: hensel::cli::CountingAllocator = hensel::cli::CountingAllocator;

fn main() -> std::process::ExitCode {
    hensel::cli::main()
}

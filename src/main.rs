//! The `hensel` program.

// With the feature `python`, the library installs it.
#[cfg(not(feature = "python"))]
#[global_allocator]
static ALLOCATOR: hensel::cli::CountingAllocator = hensel::cli::CountingAllocator;

fn main() -> std::process::ExitCode {
    hensel::cli::main()
}

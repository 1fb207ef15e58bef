//! The `copcert` command.

#[global_allocator]
static ALLOCATOR: copcert::cli::Allocator = copcert::cli::Allocator;

fn main() {
    copcert::cli::main()
}

//! The extension module of the wheel: the Python package's native part, with the `hensel` command and its allocator.

use std::ffi::OsString;

use hensel_arith::control::MemoryBudget;
use pyo3::prelude::*;

use super::allocator;
use super::allocator::CountingAllocator;
use super::machine::Machine;
use crate::python;
use crate::python::Host;

#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

/// Runs the command on these arguments, and returns its exit status.
#[pyfunction]
fn main(py: Python, arguments: Vec<OsString>) -> u8 {
    py.detach(|| super::status_of(["hensel".into()].into_iter().chain(arguments)))
}

/// The module's own first allocation would reserve a gigabyte, so under a cap this must run when the library is loaded.
#[cfg(target_os = "linux")]
#[used]
// SAFETY: the function needs nothing that is set up later, and allocates nothing.
#[unsafe(link_section = ".init_array")]
static ON_LOAD: extern "C" fn() = {
    extern "C" fn spare_address_space() {
        if Machine::inspect().address_space.is_some() {
            allocator::reserve_no_arenas();
        }
    }
    spare_address_space
};

// The GIL guards the table of workers across a fork.
#[pymodule(gil_used = true)]
fn _native(module: &Bound<PyModule>) -> PyResult<()> {
    let machine = Machine::inspect();

    let memory = MemoryBudget::new(machine.budget(None), allocator::in_use);
    python::register(module, Host { memory, stack_bytes: machine.shared_stack_bytes(), threads: machine.threads(0) })?;
    module.add_function(wrap_pyfunction!(main, module)?)
}

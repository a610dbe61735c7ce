//! The native part of the Python package in `hensel/`, which alone calls it. `hensel/_native.pyi` gives its surface.

mod graph;
mod meanings;
mod numbers;
mod operations;
mod session;
mod solving;
mod terms;
mod value;
mod worker;

use pyo3::prelude::*;
pub(crate) use worker::Host;

pub(crate) fn register(module: &Bound<PyModule>, host: Host) -> PyResult<()> {
    worker::start(host);
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<session::Session>()?;
    module.add_class::<value::Value>()?;
    module.add_function(wrap_pyfunction!(operations::compute, module)?)?;
    module.add_function(wrap_pyfunction!(terms::cofactors, module)?)?;
    module.add_function(wrap_pyfunction!(terms::factors, module)?)?;
    module.add_function(wrap_pyfunction!(terms::product, module)?)?;
    module.add_function(wrap_pyfunction!(terms::quotient, module)?)?;
    module.add_function(wrap_pyfunction!(worker::configure, module)?)
}

//! Help for calls of functions that do not exist.

use super::builtins;
use super::failure::{Outcome, fail};

/// Maxima's commands that would compute something there. Echoing them as unknown functions would mislead.
const UNIMPLEMENTED: &str = "addcol addrow adjoint algsys allroots array assume bfloat bezout bothcoef catch \
    collectterms combine conjugate declare defint depends desolve distrib divisors draw draw2d draw3d echelon \
    eigenvalues eigenvectors eliminate facsum factorsum find_root float fullratsimp gfactorsum gradef horner ilt \
    imagpart integrate isolate laplace limit linsolve logcontract matchdeclare multthru nroots nullspace nusum ode2 \
    plot2d plot3d poly_grobner polydecomp powerseries printf radcan rank read readonly realpart realroots rectform \
    residue risch rootscontract round scanmap setify sublis submatrix substpart system taylor tellrat tellsimp throw \
    triangularize trigexpand trigreduce trigsimp wxdraw2d wxplot2d wxplot3d xthru";

/// Fails for a command of Maxima's that hensel lacks, and gives a note for a likely slip of the keyboard.
pub(super) fn unknown_function(name: &str) -> Outcome<Option<String>> {
    if UNIMPLEMENTED.split(' ').any(|command| command.eq_ignore_ascii_case(name)) {
        return fail(format!("{name} is a Maxima command that hensel does not implement"));
    }
    let lower = name.to_ascii_lowercase();
    let is_near =
        |known: &&str| known.len() > 2 && name.len() + known.len() > 6 && strsim::osa_distance(known, &lower) == 1;
    let near =
        builtins::all().map(|builtin| builtin.name).find(is_near).filter(|_| !ELEMENTARY.contains(&lower.as_str()));
    Ok(near.map(|known| format!("{name} is not a known function, so it stands for itself; did you mean {known}?")))
}

/// Functions that are meant to stand for themselves, however much they look like a built-in.
const ELEMENTARY: [&str; 10] = ["acos", "asin", "atan", "cosh", "sinh", "tanh", "coth", "sech", "sign", "beta"];

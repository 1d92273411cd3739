//! Tests of the command and of the library's public interface, in one binary to keep linking short.

mod arrays;
mod circuits;
mod command;
mod containers;
mod damaged_files;
mod filter;
mod forms;
mod inputs;
mod manners;
mod matrices;
mod metrics;
mod networks;
mod outputs;
mod penalties;
mod places;
mod proofs;
mod published;
mod readings;
mod readme;
mod routes;
mod rules;
mod support;
mod tables;
mod tours;
mod tsplib_files;
mod weights;

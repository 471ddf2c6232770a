//! The library and the command, used from outside and checked against closed forms.

mod aaa;
mod accuracy;
mod area;
mod bodies;
mod certificates;
mod command;
mod common;
mod distances;
mod dxf;
mod each;
mod each_command;
mod effort;
mod errors;
mod fields;
mod files;
mod formulas;
mod geometry;
mod gmsh;
#[path = "writers/gmsh.rs"]
mod gmsh_writer;
mod honesty;
mod integrals;
mod lean;
mod manual;
mod maps;
mod margins;
mod meshes;
mod minimax;
mod names;
mod plugins;
mod positive;
mod proofs;
mod report;
mod robustness;
mod rules;
#[path = "writers/shapefile.rs"]
mod shapefile_writer;
mod shapefiles;
mod shared;
mod special;
mod strokes;
mod styles;
mod svg;
mod tables;
mod unions;
mod weights;

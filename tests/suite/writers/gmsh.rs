//! Writes meshes in Gmsh's formats, after its manual.

use aaa_cubature::Complex64;

#[derive(Clone, Default)]
pub struct Mesh {
    /// Each with its tag.
    pub nodes: Vec<(usize, Complex64)>,
    pub elements: Vec<Element>,
}

/// A cell. The surface n is in the physical group 10·n, which is named `part n`.
#[derive(Clone)]
pub struct Element {
    pub tag: usize,
    /// Gmsh's number for its type.
    pub kind: i32,
    pub surface: i32,
    pub nodes: Vec<usize>,
}

#[derive(Clone, Copy, Debug)]
pub struct Style {
    /// Format 2.2, and not 4.1.
    pub is_old: bool,
    pub is_binary: bool,
    pub is_big_endian: bool,
}

impl Style {
    pub const ALL: [Self; 6] = {
        const fn style(is_old: bool, is_binary: bool, is_big_endian: bool) -> Style {
            Style { is_old, is_binary, is_big_endian }
        }
        [
            style(true, false, false),
            style(false, false, false),
            style(true, true, false),
            style(false, true, false),
            style(true, true, true),
            style(false, true, true),
        ]
    };
}

struct Writer(Vec<u8>, Style);

impl Writer {
    fn line(&mut self, text: &str) {
        self.0.extend(text.bytes().chain([b'\n']));
    }

    fn number(&mut self, text: String, little_endian: &[u8]) {
        match self.1 {
            Style { is_binary: false, .. } => self.0.extend(text.bytes().chain([b' '])),
            Style { is_big_endian: true, .. } => self.0.extend(little_endian.iter().rev()),
            _ => self.0.extend(little_endian),
        }
    }

    fn integers(&mut self, numbers: &[i32]) {
        numbers.iter().for_each(|number| self.number(number.to_string(), &number.to_le_bytes()));
    }

    fn sizes(&mut self, numbers: &[usize]) {
        let width = if self.1.is_old { 4 } else { 8 };
        numbers.iter().for_each(|&number| {
            self.number(number.to_string(), &(number as u64).to_le_bytes()[..width])
        });
    }

    fn reals(&mut self, numbers: &[f64]) {
        numbers.iter().for_each(|number| self.number(format!("{number:?}"), &number.to_le_bytes()));
        self.end_row();
    }

    fn end_row(&mut self) {
        self.0.extend((!self.1.is_binary).then_some(b'\n'));
    }
}

impl Mesh {
    pub fn written(&self, style: Style) -> Vec<u8> {
        let mut out = Writer(vec![], style);
        out.line(&format!(
            "$MeshFormat\n{} {} 8",
            if style.is_old { 2.2 } else { 4.1 },
            u8::from(style.is_binary)
        ));
        out.integers(if style.is_binary { &[1] } else { &[] });
        let mut surfaces: Vec<i32> = self.elements.iter().map(|element| element.surface).collect();
        surfaces.sort_unstable();
        surfaces.dedup();
        out.line(&format!("\n$EndMeshFormat\n$PhysicalNames\n{}", surfaces.len()));
        surfaces
            .iter()
            .for_each(|surface| out.line(&format!("2 {} \"part {surface}\"", 10 * surface)));
        out.line("$EndPhysicalNames");
        if style.is_old {
            self.write_old(&mut out)
        } else {
            self.write_new(&surfaces, &mut out)
        }
        out.line("\n$EndElements\n$Comments\nnothing\n$EndComments");
        out.0
    }

    /// A line comes before the cells.
    fn write_old(&self, out: &mut Writer) {
        out.line(&format!("$Nodes\n{}", self.nodes.len()));
        for &(tag, z) in &self.nodes {
            out.sizes(&[tag]);
            out.reals(&[z.re, z.im, 7.0]);
        }
        out.line(&format!("\n$EndNodes\n$Elements\n{}", self.elements.len() + 1));
        let line =
            Element { tag: 1, kind: 1, surface: 1, nodes: vec![self.nodes[0].0, self.nodes[1].0] };
        for &Element { tag, kind, surface, ref nodes } in [&line].into_iter().chain(&self.elements)
        {
            out.integers(&if out.1.is_binary {
                vec![kind, 1, 2, tag as i32]
            } else {
                vec![tag as i32, kind, 2]
            });
            out.integers(&[10 * surface, surface]);
            out.sizes(nodes);
            out.end_row();
        }
    }

    fn write_new(&self, surfaces: &[i32], out: &mut Writer) {
        out.line("$Entities");
        out.sizes(&[0, 0, surfaces.len(), 0]);
        for &surface in surfaces {
            out.integers(&[surface]);
            out.reals(&[0.0; 6]);
            out.sizes(&[1]);
            out.integers(&[10 * surface]);
            out.sizes(&[0]);
        }
        out.line("\n$EndEntities\n$Nodes");
        out.sizes(&[1, self.nodes.len(), 0, 0]);
        out.integers(&[2, surfaces[0], 1]);
        out.sizes(&[self.nodes.len()]);
        self.nodes.iter().for_each(|&(tag, _)| out.sizes(&[tag]));
        self.nodes.iter().for_each(|&(_, z)| out.reals(&[z.re, z.im, 7.0, 0.25, 0.5]));
        out.line("\n$EndNodes\n$Elements");
        let blocks = || self.elements.chunk_by(|a, b| (a.kind, a.surface) == (b.kind, b.surface));
        out.sizes(&[blocks().count(), self.elements.len(), 0, 0]);
        for block in blocks() {
            out.integers(&[2, block[0].surface, block[0].kind]);
            out.sizes(&[block.len()]);
            for element in block {
                out.sizes(&[&[element.tag], &element.nodes[..]].concat());
                out.end_row();
            }
        }
    }
}

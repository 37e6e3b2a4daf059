//! The nodes that the Fano decoder has not visited, though it has visited their parents.
//!
//! They are kept in depth-first order, with a cursor at the decoder's current position. Nodes are
//! only ever added or removed at the cursor, so they are stored as in a text editor's gap buffer:
//!
//! ```text
//! [ nodes behind the cursor | unused gap | nodes ahead of the cursor ]
//!                           ^ gap_start  ^ gap_end
//! ```

use std::cell::Cell;
use std::slice::IterMut;

use crate::memory::{Allocated, reserved};
use crate::tree::{Node, Stop};

pub struct Frontier {
    nodes: Vec<Node>,
    capacity: usize,
    gap_start: usize,
    gap_end: usize,
}

impl Frontier {
    pub fn new(capacity: usize) -> Allocated<Self> {
        Ok(Self { nodes: reserved(capacity)?, capacity, gap_start: 0, gap_end: 0 })
    }

    pub fn clear(&mut self) {
        (self.gap_start, self.gap_end) = (0, self.nodes.len());
    }

    /// The number of nodes behind the cursor.
    #[inline]
    pub fn behind(&self) -> usize {
        self.gap_start
    }

    /// The number of nodes ahead of the cursor.
    #[inline]
    pub fn ahead(&self) -> usize {
        self.nodes.len() - self.gap_end
    }

    /// The nodes from position `start` up to the cursor.
    #[inline]
    pub fn since(&self, start: usize) -> &[Node] {
        &self.nodes[start..self.gap_start]
    }

    /// Makes sure that this many more `nodes` can be inserted.
    #[inline]
    pub fn make_room(&mut self, nodes: usize) -> Result<(), Stop> {
        if self.gap_end - self.gap_start < nodes { self.grow(nodes) } else { Ok(()) }
    }

    /// The unused places. A node that is put in the last of them is just ahead of the cursor.
    #[inline]
    pub fn gap(&mut self) -> IterMut<'_, Node> {
        self.nodes[self.gap_start..self.gap_end].iter_mut()
    }

    /// Takes in the nodes that were put at the end of the gap, which now has this `length`.
    #[inline]
    pub fn shrink_gap(&mut self, length: usize) {
        self.gap_end = self.gap_start + length;
    }

    /// Inserts `node` just behind the cursor.
    #[inline]
    pub fn insert_behind(&mut self, node: Node) {
        self.nodes[self.gap_start] = node;
        self.gap_start += 1;
    }

    /// The node just ahead of the cursor.
    #[inline]
    pub fn next(&self) -> &Node {
        &self.nodes[self.gap_end]
    }

    /// Removes the node just ahead of the cursor.
    #[inline]
    pub fn take(&mut self) -> Node {
        self.gap_end += 1;
        self.nodes[self.gap_end - 1]
    }

    /// Moves the cursor past one node.
    #[inline]
    pub fn skip(&mut self) {
        self.nodes[self.gap_start] = self.take();
        self.gap_start += 1;
    }

    /// Moves the cursor past the nodes that `is_passed`, but leaves at least `kept` ahead of it.
    #[inline(always)]
    pub fn skip_while(&mut self, kept: usize, mut is_passed: impl FnMut(&Node) -> bool) {
        let end = self.nodes.len() - kept;
        // The two ranges overlap if the gap is short, which cells allow.
        let nodes = Cell::from_mut(&mut self.nodes[..end]).as_slice_of_cells();
        let mut passed = 0;
        for (ahead, behind) in nodes[self.gap_end..].iter().zip(&nodes[self.gap_start..]) {
            if !is_passed(&ahead.get()) {
                break;
            }
            behind.set(ahead.get());
            passed += 1;
        }
        (self.gap_start, self.gap_end) = (self.gap_start + passed, self.gap_end + passed);
    }

    /// Moves the cursor back to position `start`.
    #[inline]
    pub fn rewind(&mut self, start: usize) {
        self.gap_end -= self.gap_start - start;
        self.nodes.copy_within(start..self.gap_start, self.gap_end);
        self.gap_start = start;
    }

    /// Takes more of the reserved memory into use, which easy frames never touch.
    #[cold]
    fn grow(&mut self, nodes: usize) -> Result<(), Stop> {
        let old = self.nodes.len();
        let added = (old + nodes + 1000).min(self.capacity - old);
        if self.gap_end - self.gap_start + added < nodes {
            return Err(Stop::Full);
        }
        self.nodes.resize(old + added, Node::default());
        self.nodes.copy_within(self.gap_end..old, self.gap_end + added);
        self.gap_end += added;
        Ok(())
    }
}

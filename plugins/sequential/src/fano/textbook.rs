//! The Fano algorithm as a textbook gives it, in double precision and with no shortcut.
//!
//! This is the version in Section 6.9 of R. G. Gallager, *Information Theory and Reliable
//! Communication* (Wiley, 1968). The decoder remembers one path and a threshold T, which is a
//! multiple of the spacing Δ. It starts at the root with T = 0, and only ever moves to a
//! neighbouring node whose [metric](crate::metric) is at least T.
//!
//! 1. **Look forward** to the best child that has not been tried. If there is none, or its metric
//!    is below T, go to step 4.
//! 2. **Move forward** to that child, which counts as one visit. If it is a leaf, stop.
//! 3. **Tighten the threshold** if this is the first visit to the node: raise T by as many steps Δ
//!    as leave it at or below the node's metric. Go to step 1.
//! 4. **Look back.** If the node is the root, or its parent's metric is below T, go to step 6.
//! 5. **Move back** to the parent, where the child just left now counts as tried. Go to step 1.
//! 6. **Lower the threshold** by Δ, and count the node's children as untried again. Go to step 1.
//!
//! Step 3 needs no record of the nodes visited. The decoder returns to a node only under a lower
//! threshold than before, so on a revisit the parent's metric is at least T + Δ. On a first visit
//! that can raise T, the parent's metric is less than T + Δ.
//!
//! ```
//! use paclab_coding::{Code, CodeTree, Polar};
//! use paclab_sequential::fano::textbook;
//!
//! // An (8, 4) PAC code, with a bias of 1.35 at its four data positions.
//! let code = Code::from(Polar::new(8, &[3, 5, 6, 7])?.with_taps(0b101)?);
//! let mut tree = CodeTree::new(&code)?;
//! let biases = [0.0, 0.0, 0.0, 1.35, 0.0, 1.35, 1.35, 1.35];
//!
//! // The message 0001 was sent as eight 1s, and the third LLR has the wrong sign.
//! let llrs = [-2.0, -3.0, 0.5, -2.5, -1.0, -4.0, -2.0, -1.5];
//! let decision = textbook::decode(&mut tree, &biases, 2.0, &llrs);
//! assert_eq!(decision.message, [0, 0, 0, 1]);
//!
//! // The tree has 8 levels, and the other 5 visits are the cost of backtracking.
//! assert_eq!(decision.visits(), 13);
//! # Ok::<(), paclab_coding::Error>(())
//! ```

use paclab_coding::CodeTree;

use crate::metric::{Child, Decision, children};

/// A node on the current path.
struct PathNode {
    metric: f64,
    /// The better child comes first.
    children: Vec<Child>,
    /// How many of the children have been tried.
    tried: usize,
}

/// Decodes one frame, with one bias for each level of `tree` and the threshold spacing `delta`.
///
/// # Panics
/// If `delta` is not positive, or the number of biases or of LLRs does not fit the code.
pub fn decode(tree: &mut CodeTree, biases: &[f64], delta: f64, llrs: &[f32]) -> Decision {
    assert!(delta > 0.0, "the threshold spacing must be positive");
    decode_with_ceiling(tree, biases, delta, i64::MAX, llrs)
}

/// The same, but step 3 never raises T above `max_steps` times Δ. Gallager has no such ceiling.
pub(crate) fn decode_with_ceiling(
    tree: &mut CodeTree,
    biases: &[f64],
    delta: f64,
    max_steps: i64,
    llrs: &[f32],
) -> Decision {
    tree.start(llrs);
    let mut visits = vec![0; tree.height()];
    let mut path = vec![PathNode { metric: 0.0, children: children(tree, biases, 0.0), tried: 0 }];
    // T is kept as a whole number of steps, so that no rounding error builds up in it.
    let threshold = |steps: i64| steps as f64 * delta;
    let mut steps = 0;

    loop {
        let depth = path.len() - 1;
        let node = &path[depth];

        // Step 1: look forward.
        let next = node.children.get(node.tried).filter(|child| child.metric >= threshold(steps));
        if let Some(&Child { bit, metric }) = next {
            // Step 2: move forward.
            tree.push(bit);
            visits[depth] += 1;
            if depth + 1 == tree.height() {
                return Decision::at_leaf(tree, visits);
            }
            // Step 3: tighten the threshold on a first visit.
            let is_first_visit = node.metric < threshold(steps + 1);
            while is_first_visit && steps < max_steps && metric >= threshold(steps + 1) {
                steps += 1;
            }
            path.push(PathNode { metric, children: children(tree, biases, metric), tried: 0 });
            continue;
        }

        // Step 4: look back.
        if depth > 0 && path[depth - 1].metric >= threshold(steps) {
            // Step 5: move back.
            tree.truncate(depth - 1);
            path.pop();
            path[depth - 1].tried += 1;
        } else {
            // Step 6: lower the threshold.
            steps -= 1;
            path[depth].tried = 0;
        }
    }
}

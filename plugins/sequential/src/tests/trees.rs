use fearless_simd::dispatch;
use paclab_coding::Convolutional;

use super::*;
use crate::decoders::{BoundedFanoDecoder, StackDecoder};
use crate::tree::{ConvolutionalTree, NO_BRANCH, Node, PlainTree, Tree};

#[test]
fn the_convolutional_tree_has_the_nodes_of_the_plain_tree() -> Result<()> {
    let rate_third = Convolutional::from(Trellis::new(130, &[0o155, 0o117, 0o126])?);
    let punctured = rate_third.with_crc(Crc::new(0x61)?)?.with_puncture(&[1, 1, 0, 1])?;
    for code in [Trellis::new(58, &[0o155, 0o117])?.into(), Code::from_convolutional(punctured)?] {
        let (tree, (_, noisy)) = (CodeTree::new(&code)?, transmit(&code, 1.0, 3));
        let biases = level_biases(&code, &tree, 0.45);
        let mut plain = PlainTree::new(tree, &biases, 10).unwrap();
        let llrs = [quantised(&noisy), noisy].concat();
        for (_, level) in isa::available() {
            let structure = code.convolutional().unwrap();
            let mut fast = ConvolutionalTree::new(structure, &biases, 10, level).unwrap();
            for llrs in llrs.chunks(code.length()) {
                plain.start(llrs);
                fast.start(llrs);
                let mut node = Node::default();
                for depth in 0..plain.height() {
                    let children = dispatch!(level, simd => {
                        [fast.children(simd, &node), plain.children(simd, &node)]
                    });
                    let [found, expected] = children.map(|children| {
                        Vec::from_iter(
                            children.unwrap().into_iter().filter(|child| child.score != NO_BRANCH),
                        )
                    });
                    assert_eq!(found, expected);
                    // Every third step takes the worse child, if there is one.
                    node = found[usize::from(depth % 3 == 0) % found.len()];
                }
                let mut messages = [(); 2].map(|_| vec![9; code.dimension()]);
                fast.message(&node, &mut messages[0]).unwrap();
                plain.message(&node, &mut messages[1]).unwrap();
                assert_eq!(messages[0], messages[1]);
            }
        }
    }
    Ok(())
}

#[test]
fn the_greedy_paths_leave_ties_to_the_search() {
    fn check<D: Decoder>(code: &Code, llrs: &[f32]) {
        let params = [("bias", "0.5")];
        assert_eq!(decode::<D>(&params, code, llrs), decode_singly::<D>(&params, code, llrs));
    }
    for code in [pac(8, 7), pac(16, 11), pac(64, 57)] {
        let llrs = quantised(&transmit(&code, 5.0, 64).1);
        check::<BoundedFanoDecoder>(&code, &llrs);
        check::<StackDecoder>(&code, &llrs);
    }
}

package io.ratesmith.fitting.internal;

import io.ratesmith.Node;
import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.internal.numbers.Codes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;

/**
 * What the rated levels add to X'WX: Z'WX and Z'WZ, with positions as in {@link JointLayout}.
 *
 * <p>Terms in one block keep their whole cross table. A block's longest term costs time in proportion to its levels,
 * but the others need a dense matrix. So a second long term gets a block of its own, and is taken to overlap with the
 * first only through the shared columns of X. So is a long band of X.
 *
 * @param firstShared the first column of X that is crossed with the levels
 * @param blocks for each block its terms, the longest last
 */
record LevelInformation(int firstShared, List<List<Rows>> blocks) {
    // Inverting a matrix of this size takes about half a second.
    private static final int MOST_DENSE_LEVELS = 1000;

    /**
     * One term's rows of the information.
     *
     * @param term its position in the predictor
     * @param diagonal ΣW for each level
     * @param crossed for each level, its sums with the shared columns and with the earlier terms of its block
     */
    record Rows(int term, double[] diagonal, List<SparseVector> crossed) {}

    /** A smoothing spline's band is too ill-conditioned to be multiplied out, and a long factor's too large. */
    static int firstShared(SymmetricMatrix information) {
        return information.reach() > 0 || information.bandedRows() > MOST_DENSE_LEVELS ? information.bandedRows() : 0;
    }

    /** The information on some rated terms, given each row's W. */
    static LevelInformation of(JointLayout layout, int[] terms, int firstShared, JointRows rows, double[] weights) {
        List<List<Rows>> blocks = new ArrayList<>();
        for (List<Integer> planned : plan(layout, terms)) {
            List<Rows> block = new ArrayList<>();
            for (int term : planned) {
                int[] earlier = block.stream().mapToInt(Rows::term).toArray();
                Codes levels = new Codes(rows.levels(term), layout.levels(term));
                SparseVector[] crossed = new SparseVector[levels.count()];
                rows.sumByGroup(levels, weights, earlier, (level, sum) -> crossed[level] = sum);
                block.add(new Rows(term, levels.sums(weights), List.of(crossed)));
            }
            blocks.add(block);
        }
        return new LevelInformation(firstShared, blocks);
    }

    // The longest term takes as many of the shortest as there is room for.
    private static List<List<Integer>> plan(JointLayout layout, int[] terms) {
        List<Integer> waiting = new ArrayList<>(Arrays.stream(terms).boxed().toList());
        waiting.sort(Comparator.comparingInt(layout::levels));
        List<List<Integer>> blocks = new ArrayList<>();
        while (!waiting.isEmpty()) {
            Integer longest = waiting.remove(waiting.size() - 1);
            List<Integer> block = new ArrayList<>();
            int room = MOST_DENSE_LEVELS;
            while (!waiting.isEmpty() && layout.levels(waiting.get(0)) <= room) {
                room -= layout.levels(waiting.get(0));
                block.add(waiting.remove(0));
            }
            block.add(longest);
            blocks.add(block);
        }
        return blocks;
    }

    Node save() {
        return Node.builder()
                .put("first_shared", firstShared)
                .put(
                        "blocks",
                        blocks,
                        block -> Node.list(
                                block.stream().map(LevelInformation::save).toList()))
                .build();
    }

    private static Node save(Rows rows) {
        return Node.builder()
                .put("term", rows.term)
                .put("diagonal", rows.diagonal)
                .put("crossed", rows.crossed, SparseVector::save)
                .build();
    }

    static LevelInformation load(Node saved, JointLayout layout) {
        int firstShared = saved.get("first_shared").asInt();
        require(firstShared >= 0 && firstShared <= layout.coefficients());
        List<Integer> unread =
                new ArrayList<>(Arrays.stream(layout.ratedTerms()).boxed().toList());
        List<List<Rows>> blocks = new ArrayList<>();
        for (Node savedBlock : saved.get("blocks").asList()) {
            BitSet allowed = new BitSet();
            allowed.set(firstShared, layout.coefficients());
            List<Rows> block = new ArrayList<>();
            for (Node rows : savedBlock.asList()) {
                int term = rows.get("term").asInt();
                require(unread.remove(Integer.valueOf(term)));
                int levels = layout.levels(term);
                List<SparseVector> crossed = rows.get("crossed").asList().stream()
                        .map(SparseVector::load)
                        .toList();
                require(crossed.size() == levels);
                for (SparseVector row : crossed) {
                    require(Arrays.stream(row.positions()).allMatch(at -> at >= 0 && allowed.get(at)));
                }
                block.add(new Rows(term, rows.get("diagonal").asNumbers(levels), crossed));
                allowed.set(layout.position(term, 0), layout.position(term, levels));
            }
            require(!block.isEmpty());
            blocks.add(block);
        }
        return new LevelInformation(firstShared, blocks);
    }

    private static void require(boolean fits) {
        if (!fits) {
            throw new IllegalArgumentException("the level information does not fit the terms");
        }
    }
}

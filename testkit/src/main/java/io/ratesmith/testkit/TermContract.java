package io.ratesmith.testkit;

import io.ratesmith.Ratesmith;
import io.ratesmith.algebra.SumOfSquares;
import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.design.Level;
import io.ratesmith.design.Term;
import io.ratesmith.design.TermPenalty;
import io.ratesmith.internal.matrices.Cholesky;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** The laws of a kind of term. */
public interface TermContract {
    /** The term as a formula writes it, on the columns of {@link Portfolios}: {@code whittaker(age, 10)}, say. */
    String term();

    /** A platform that has its kind, and a model of the mean. */
    default Ratesmith platform() {
        return Ratesmith.create();
    }

    /** A term that was saved and loaded has the same name, levels, basis and penalties. */
    @Property(tries = 5, seed = "1")
    default void savingLosesNothing(@ForAll long seed) {
        SettledTerm fitted = SettledTerm.of(platform(), term(), seed);
        SettledTerm loaded = fitted.reloaded(platform());
        new Law("a loaded term has the same name, coefficients and levels")
                .require(loaded.names().equals(fitted.names()), "It has " + loaded.names() + " for " + fitted.names());
        for (double[] inputs : fitted.trialInputs(new Random(seed))) {
            new Law("a loaded term has the same basis")
                    .require(
                            Arrays.equals(loaded.columns(inputs), fitted.columns(inputs)),
                            "It differs at " + Arrays.toString(inputs));
        }
        new Law("a loaded term has the same penalties")
                .require(
                        Arrays.equals(loaded.penaltyValues(new Random(seed)), fitted.penaltyValues(new Random(seed))),
                        "They differ");
    }

    /** Each line of the rate table is the one that its own inputs count towards. */
    @Property(tries = 5, seed = "1")
    default void levelsFindThemselves(@ForAll long seed) {
        Term term = SettledTerm.of(platform(), term(), seed).term();
        List<Level> levels = term.levels();
        for (int line = 0; line < levels.size(); line++) {
            int found = term.levelOf(levels.get(line).inputs());
            new Law("levelOf gives each line of levels() for that line's inputs")
                    .require(
                            found == line,
                            "It gives " + found + " for the line " + line + ", "
                                    + levels.get(line).label());
        }
    }

    /** Between two breaks, and beyond them, the basis is a polynomial of the stated degree, as exports rely on. */
    @Property(tries = 5, seed = "1")
    default void piecesAreTrueOfTheBasis(@ForAll long seed) {
        SettledTerm settled = SettledTerm.of(platform(), term(), seed);
        List<Term.Pieces> pieces = settled.term().pieces();
        int[] numbers = settled.numericInputs();
        new Law("pieces() has an entry for each numeric input, or none")
                .require(
                        pieces.isEmpty() || pieces.size() == numbers.length,
                        "It has " + pieces.size() + " for " + numbers.length);
        for (double[] inputs : settled.trialInputs(new Random(seed))) {
            for (int axis = 0; axis < pieces.size(); axis++) {
                new PieceCheck(settled, inputs, numbers[axis]).require(pieces.get(axis));
            }
        }
    }

    /** Each penalty lies on the term's columns, has the rank that it states, and is diagonal if it shares them. */
    @Property(tries = 5, seed = "1")
    default void penaltiesAreAsStated(@ForAll long seed) {
        Term term = SettledTerm.of(platform(), term(), seed).term();
        for (TermPenalty penalty : term.penalties()) {
            TermPenalty.Part part = penalty.partOf(term);
            List<SumOfSquares.Row> rows = penalty.squares().rowsBefore(Integer.MAX_VALUE);
            new Law("a penalty lies on the columns of its term")
                    .require(
                            part.firstColumn() + part.columns()
                                            <= term.coefficientNames().size()
                                    && rows.stream()
                                            .allMatch(row -> row.first() >= 0
                                                    && row.first() + row.weights().length <= part.columns()),
                            "That of " + part.name() + " reaches beyond them");
            SymmetricMatrix matrix = SymmetricMatrix.dense(part.columns());
            penalty.squares().addTo(matrix);
            int rank = part.columns()
                    - Cholesky.dropping(matrix, new BitSet(), Cholesky.ALIASED)
                            .dropped()
                            .cardinality();
            new Law("a penalty has the rank that it states")
                    .require(
                            rank == penalty.rank(),
                            "That of " + part.name() + " is " + rank + ", not " + penalty.rank());
            boolean alone = term.penalties().stream()
                            .filter(other -> other.partOf(term).equals(part))
                            .count()
                    == 1;
            new Law("penalties on the same columns are diagonal")
                    .require(
                            alone
                                    || rows.stream()
                                            .allMatch(row -> Arrays.stream(row.weights())
                                                            .filter(weight -> weight != 0)
                                                            .count()
                                                    <= 1),
                            "One of " + part.name() + " is not");
        }
    }
}

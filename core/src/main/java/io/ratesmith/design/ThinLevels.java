package io.ratesmith.design;

import io.ratesmith.Diagnostic;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.text.Words;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * The levels and interaction cells on which a fit had no claims, and what they get instead of an estimate. They are
 * saved with the model, so that whoever scores such a policy is told.
 */
@Internal
public record ThinLevels(List<OfTerm> byTerm) {
    /** Of a model whose every level has an estimate. */
    public static final ThinLevels NONE = new ThinLevels(List.of());

    /** The words by which a fit's warning says that some of its predictions are no prices. */
    public static final String UNFIT_TO_PRICE = "must not be used to price";

    /** The word by which it says that no single level is the cause. */
    private static final String SEPARATION = ": separation. ";

    /** What a level without an estimate gets. */
    public enum Rule {
        /** The relativity of the base level; in an interaction, no effect beyond those of its parts. */
        BASE,
        /** The relativity of the next level towards the base, which keeps a shape. */
        NEIGHBOUR,
        /** Its maximum-likelihood rate, which is about 0. */
        ZERO,
        /** The probability 1, of a level that has an event in every row. */
        ONE
    }

    /**
     * The thin levels of one term.
     *
     * @param term its position in the predictor
     * @param lines positions among its levels
     * @param base the level whose relativity they take, if they take that of one level; else empty
     */
    public record OfTerm(int term, BitSet lines, Rule rule, String base) {}

    /** These and some more. */
    public ThinLevels and(int term, BitSet lines, Rule rule) {
        return and(term, lines, rule, "");
    }

    ThinLevels and(int term, BitSet lines, Rule rule, String base) {
        if (lines.isEmpty()) {
            return this;
        }
        List<OfTerm> more = new ArrayList<>(byTerm);
        more.add(new OfTerm(term, lines, rule, base));
        return new ThinLevels(List.copyOf(more));
    }

    /** The same where the terms have other positions. A term at -1 is gone. */
    public ThinLevels renumbered(IntUnaryOperator position) {
        return new ThinLevels(byTerm.stream()
                .map(thin -> new OfTerm(position.applyAsInt(thin.term), thin.lines, thin.rule, thin.base))
                .filter(thin -> thin.term >= 0)
                .toList());
    }

    /** The thin lines of the term at this position. */
    public BitSet linesOf(int term) {
        BitSet lines = new BitSet();
        byTerm.stream().filter(thin -> thin.term == term).forEach(thin -> lines.or(thin.lines));
        return lines;
    }

    /** Whether a term multiplies all the variables of a term that has thin levels. */
    boolean touch(Term term, List<Term> terms) {
        return byTerm.stream().anyMatch(thin -> Variable.allOf(term).containsAll(Variable.allOf(terms.get(thin.term))));
    }

    /** The rows of a design that fall on any thin line. */
    BitSet rowsOf(Design design) {
        BitSet rows = new BitSet();
        for (OfTerm thin : byTerm) {
            IntStream.of(rowsOn(thin.lines, design.levels(thin.term))).forEach(rows::set);
        }
        return rows;
    }

    private static int[] rowsOn(BitSet lines, int[] lineOfRow) {
        return IntStream.range(0, lineOfRow.length)
                .filter(row -> lineOfRow[row] >= 0 && lines.get(lineOfRow[row]))
                .toArray();
    }

    /**
     * Those of a fit's warnings that say that some predictions are no prices, and that these lines do not stand for: a
     * separation, or a level in a file of format 1. Every scoring repeats them.
     */
    public List<Diagnostic> unplaced(List<Diagnostic> warningsOfFit) {
        return warningsOfFit.stream()
                .filter(warning -> warning.message().contains(UNFIT_TO_PRICE))
                .filter(warning -> byTerm.isEmpty() || warning.message().contains(SEPARATION))
                .toList();
    }

    /** Names them all, at the end of a fit. */
    public void report(List<Term> terms, Notices notices) {
        for (OfTerm thin : byTerm) {
            notices.warn(Doubts.at(Reason.THIN_LEVEL, Place.NOWHERE, sentence(terms.get(thin.term), thin.lines, thin)));
        }
    }

    /** Names those that the rows of a table have. */
    void report(List<Term> terms, Design design, Table table, Notices notices) {
        for (OfTerm thin : byTerm) {
            int[] lineOfRow = design.levels(thin.term);
            int[] rows = rowsOn(thin.lines, lineOfRow);
            BitSet met = new BitSet();
            IntStream.of(rows).forEach(row -> met.set(lineOfRow[row]));
            if (rows.length > 0) {
                String advice = sentence(terms.get(thin.term), met, thin);
                notices.warn(
                        Reason.THIN_LEVEL,
                        table.at(rows, ""),
                        advice + " That concerns " + Words.count(rows.length, "row"),
                        "");
            }
        }
    }

    private static String sentence(Term term, BitSet lines, OfTerm thin) {
        List<Level> levels = term.levels();
        List<String> labels = lines.stream()
                .mapToObj(line -> Words.quoted(levels.get(line).label()))
                .toList();
        boolean one = labels.size() == 1;
        String subject = term.name() + ": " + Words.list(labels) + (one ? " has " : " have ");
        String takes = one ? "it takes " : "they take ";
        return subject
                + switch (thin.rule) {
                    case ZERO ->
                        "no claims or events, so the fitted rate there runs to 0 and " + UNFIT_TO_PRICE
                                + ". Merge levels with group(), give a ridge penalty its lambda, or fit the model in a study.";
                    case ONE ->
                        "an event in every row, so the fitted probability there runs to 1 and " + UNFIT_TO_PRICE
                                + ". Merge levels with group(), or add a ridge penalty.";
                    case NEIGHBOUR ->
                        "no claims or no rows, so " + takes
                                + "the relativity of the next level towards the base. Move the cuts to merge levels.";
                    case BASE ->
                        "no claims, so " + takes
                                + (hasSeveralFactors(term)
                                        ? "the relativities of the single variables, with none for the combination"
                                        : "the base level's relativity"
                                                + (thin.base.isEmpty() ? "" : ", that of " + Words.quoted(thin.base)))
                                + ". To choose otherwise, merge levels with group() or band().";
                };
    }

    private static boolean hasSeveralFactors(Term term) {
        return term.factors().stream().filter(Term::isCategorical).count() > 1;
    }

    Node save() {
        return Node.list(byTerm.stream()
                .map(thin -> Node.builder()
                        .put("term", thin.term)
                        .put("levels", thin.lines.stream().asDoubleStream().toArray())
                        .put("rule", thin.rule.name().toLowerCase(Locale.ROOT))
                        .put("base", thin.base)
                        .build())
                .toList());
    }

    static ThinLevels load(Node saved, List<Term> terms) {
        ThinLevels all = NONE;
        for (Node thin : saved.asList()) {
            int term = thin.get("term").asInt();
            int levels = terms.get(term).levels().size();
            BitSet lines = new BitSet();
            thin.get("levels").asList().forEach(line -> lines.set(Objects.checkIndex(line.asInt(), levels)));
            all = all.and(
                    term,
                    lines,
                    Rule.valueOf(thin.get("rule").asText().toUpperCase(Locale.ROOT)),
                    thin.find("base").map(Node::asText).orElse(""));
        }
        return all;
    }
}

package io.ratesmith;

import java.util.Locale;
import java.util.stream.Stream;

/**
 * Why something was refused, or deserves a warning. A program can act on the reason, where the wording of a message may
 * change. Later releases may add reasons.
 */
public enum Reason {
    /** A file or folder cannot be read or written. */
    FILE_ACCESS,
    /** A file is cut short, damaged, or of another format than is needed. */
    DAMAGED_FILE,
    /** A file comes from a later release. */
    NEWER_FORMAT,
    /** A table could be read in more than one way. */
    AMBIGUOUS_DATA,
    /** A cell holds something other than its column needs, such as text for a number. */
    BAD_CELL,
    /** A column that is needed is not there, or is there twice. */
    MISSING_COLUMN,
    /** A cell that is needed is empty. */
    MISSING_VALUE,
    /** A number cannot be right, such as a negative exposure. */
    OUT_OF_RANGE,
    /** No row is left to work on. */
    NO_ROWS,
    /** A formula, a condition or a study cannot be parsed. */
    SYNTAX,
    /** There is no such family, term, level or key. */
    UNKNOWN_NAME,
    /** An option, an argument or a key has a value that it cannot take. */
    BAD_SETTING,
    /** Two things that each work cannot be used together. */
    UNSUPPORTED,
    /** Something is larger than a limit. */
    LIMIT,
    /** A step needs all rows in one place, and they are on a cluster. */
    NEEDS_ONE_MACHINE,
    /** A plugin is missing, cannot be loaded, or breaks its contract. */
    PLUGIN,
    /** A policy has a level that the model has not seen. */
    UNSEEN_LEVEL,
    /** A policy lies beyond the range that a curve was fitted on. */
    EXTRAPOLATED,
    /** The levels of a factor look like a mistake: near twins, merged codes, dates or amounts. */
    DOUBTFUL_LEVELS,
    /** A level, band or cell has no claims to estimate its rate from. */
    THIN_LEVEL,
    /** The data cannot tell a column from earlier ones. */
    ALIASED,
    /** The terms predict some rows perfectly. */
    SEPARATION,
    /** A response or a variable does not vary, or there are too few rows for an estimate. */
    TOO_LITTLE_DATA,
    /** A fit did not reach its optimum. */
    NO_CONVERGENCE,
    /** The smoothness or the knots of a curve deserve a look. */
    SMOOTHNESS,
    /** Other terms can nearly reproduce a smooth. */
    CONCURVITY,
    /** The data does not look like the family: fractional counts, overdispersion, or a heavy tail. */
    DOUBTFUL_FAMILY,
    /** Exposure is missing beside a result, is counted twice, or stays in the premium. */
    DOUBTFUL_EXPOSURE,
    /** Standard errors are unknown, or not to be trusted. */
    DOUBTFUL_ERRORS,
    /** The variance between groups is 0 or in doubt. */
    DOUBTFUL_CREDIBILITY,
    /** The base rate stands far from every policy. */
    FAR_BASE_RATE,
    /** A claim matches no policy, or more than one. */
    UNMATCHED_CLAIM,
    /** A look-up lacks a policy's key, or has a key twice. */
    UNMATCHED_KEY,
    /** Rows are equal in every column. */
    DUPLICATE_ROWS,
    /** Records of one policy cover the same days. */
    OVERLAPPING_COVER,
    /** A claim cost nothing, or less. */
    NIL_CLAIM,
    /** A cap takes cost out of the claims. */
    CAPPED_CLAIMS,
    /** A condition chooses policies by their claims. */
    FILTER_ON_CLAIMS,
    /** The tariff's models do not add up to the loss. */
    OFF_BALANCE,
    /** A premium is negative, infinite, or below the pure premium. */
    DOUBTFUL_PREMIUM,
    /** A result is an approximation. */
    APPROXIMATION,
    /** A higher quantile lies below a lower one. */
    CROSSING_QUANTILES,
    /** A format cannot hold a tariff, or not all of it. */
    INEXACT_EXPORT,
    /** No reason was given: the message comes from a plugin, or from a file of format 1. */
    OTHER;

    /** How JSON and the manual spell it, such as {@code unseen-level}. */
    public String code() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    static Reason ofCode(String code) {
        return Stream.of(values())
                .filter(reason -> reason.code().equals(code))
                .findFirst()
                .orElse(OTHER);
    }
}

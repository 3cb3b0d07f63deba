package io.ratesmith.pricing.internal.records;

import java.util.Locale;

/** Why rows, exposure, claims or cost leave a study, in the order of its steps. */
enum Cause {
    DUPLICATE_POLICY("rows given twice"),
    NO_START("records without a start"),
    NO_COVER("records without a day of cover"),
    BAD_DATES("records with impossible dates"),
    OVERLAP("cover after a later record begins"),
    AFTER_UNTIL("cover after the last day"),
    SPLIT("rows added by the split into years"),
    DUPLICATE_CLAIM("claims given twice"),
    CLAIM_FILTER("claims that fail their condition"),
    UNMATCHED_CLAIM("claims that match no policy"),
    UNDATED_CLAIM("claims without a date"),
    CLAIM_AFTER_UNTIL("claims after the last day"),
    CLAIM_OUTSIDE_COVER("claims outside their policy's cover"),
    NO_PERIL("claims of no peril"),
    PERIL_AMOUNT("changed by the perils' own amounts"),
    NOT_COVERED("claims on policies without that cover"),
    POLICY_FILTER("policies that fail the study's condition"),
    NIL_CLAIM("claims of 0 or less"),
    DEVELOPMENT("development"),
    TREND("trend"),
    CAP("cost above the cap"),
    HOLDOUT("held out"),
    NO_COVER_PRICED("policies with none of the covers"),
    MODEL_FILTER("rows that fail a model's condition"),
    NO_EXPOSURE("rows without exposure"),
    LOSS_WITHOUT_CLAIM("cost on rows without a claim"),
    MISSING_VALUE("rows in which a model lacks a number"),
    RESPONSE("changed by the models' own expressions");

    private final String reason;

    Cause(String reason) {
        this.reason = reason;
    }

    String code() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    String reason() {
        return reason;
    }
}

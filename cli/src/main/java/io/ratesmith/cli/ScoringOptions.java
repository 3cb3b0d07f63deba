package io.ratesmith.cli;

import io.ratesmith.model.Scoring;
import io.ratesmith.model.Scoring.Setting;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of every command that scores a table. */
final class ScoringOptions {
    @Option(
            names = "--unseen",
            order = 41,
            paramLabel = "RULE",
            description = "A level that the model has not seen: error (default) or base.")
    Unseen unseen = Unseen.ERROR;

    @Mixin
    RowOptions rows = new RowOptions();

    Scoring settings() {
        Scoring scoring = unseen == Unseen.BASE ? Scoring.DEFAULT.with(Setting.UNSEEN_AS_BASE) : Scoring.DEFAULT;
        return rows.strict ? scoring.with(Setting.STRICT) : scoring;
    }

    enum Unseen {
        ERROR,
        BASE
    }
}

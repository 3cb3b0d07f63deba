package io.ratesmith.cli;

import io.ratesmith.table.Table;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that weight the errors of a forecast, and split them into blocks or folds. */
final class ErrorOptions {
    @Option(
            names = "--value",
            order = 2,
            paramLabel = "COL",
            description = "Also weight each row by this, such as its premium.")
    @Nullable
    String value;

    @Option(
            names = "--blocks",
            order = 3,
            paramLabel = "COL|N",
            description = "The errors in each level of a column, or in N random blocks.")
    @Nullable
    String blocks;

    @Option(
            names = "--folds",
            order = 4,
            paramLabel = "K",
            description = "Refit K times, and predict each row from the other folds.")
    @Nullable
    Integer folds;

    @Option(
            names = "--seed",
            order = 5,
            paramLabel = "N",
            description = "The seed of the folds and of random blocks (default: 1).")
    long seed = 1;

    /** The number of random blocks, if the flag gives one. A column that is called by that number comes first. */
    OptionalInt randomBlocks(Table table) {
        return blocks != null && !table.has(blocks) && blocks.matches("-?[0-9]{1,9}")
                ? OptionalInt.of(Integer.parseInt(blocks))
                : OptionalInt.empty();
    }
}

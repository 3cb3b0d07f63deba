package io.ratesmith.cli;

import picocli.CommandLine.Option;

/** The flags that set the standard of full credibility. */
final class StandardOptions {
    @Option(
            names = "--tolerance",
            order = 60,
            paramLabel = "R",
            description = "Full credibility: within this share of the truth (default: 0.05),")
    double tolerance = 0.05;

    @Option(
            names = "--probability",
            order = 61,
            paramLabel = "P",
            description = "with this probability (default: 0.9).")
    double probability = 0.9;
}

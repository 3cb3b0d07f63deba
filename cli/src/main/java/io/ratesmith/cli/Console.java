package io.ratesmith.cli;

import io.ratesmith.Diagnostic;
import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.ProgressListener;
import io.ratesmith.Reason;
import io.ratesmith.internal.text.Words;
import io.ratesmith.io.CommandLines;
import io.ratesmith.io.Content;
import io.ratesmith.io.Json;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;

/** Standard output for results, and standard error for everything else. */
final class Console {
    private final OutputStream bytes;
    private final PrintWriter out;
    private final PrintWriter err;
    private final Progress progress;
    private CommandLines wording = new CommandLines(setting -> false);

    Console(OutputStream out, OutputStream err) {
        this.bytes = out;
        this.out = new PrintWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8));
        this.err = new PrintWriter(new OutputStreamWriter(err, StandardCharsets.UTF_8), true);
        this.progress = new Progress(this.err, Boolean.getBoolean("ratesmith.terminal"));
    }

    PrintWriter out() {
        return out;
    }

    PrintWriter err() {
        return err;
    }

    /** Names the work in hand, which a terminal shows once it has taken a second. */
    void working(String stage) {
        progress.stage(stage);
    }

    /** Shows how far the libraries have come. */
    ProgressListener listener() {
        return (stage, done, total) -> working(total > 0 ? stage + " (" + (done + 1) + " of " + total + ")" : stage);
    }

    /** From here on, messages name these settings as flags. */
    void spellAsFlags(Predicate<String> settings) {
        wording = new CommandLines(settings);
    }

    void printJson(Node result) {
        print(Json.of(wording.withFlags(result)));
    }

    void print(Content content) {
        progress.stop();
        out.flush();
        try {
            content.writeTo(bytes);
        } catch (IOException | UncheckedIOException failure) {
            // A reader such as head closes the pipe when it has seen enough.
            if (!String.valueOf(failure.getCause() == null ? failure : failure.getCause())
                    .contains("Broken pipe")) {
                throw new InputException(
                        Reason.FILE_ACCESS,
                        "standard output cannot be written: " + failure.getMessage(),
                        "Check the free space");
            }
        }
    }

    void print(String text) {
        print(stream -> stream.write(text.getBytes(StandardCharsets.UTF_8)));
    }

    void printText(Node result, Function<Node, String> layout) {
        print(layout.apply(wording.withFlags(result)));
    }

    void note(String note) {
        progress.stop();
        err.println(Words.printable(wording.withFlags(note)));
    }

    void warn(List<Diagnostic> warnings) {
        warnings.forEach(warning -> note("warning: " + warning.message()));
    }

    void error(String message) {
        note("error: " + message);
    }

    void flush() {
        progress.stop();
        out.flush();
        err.flush();
    }
}

package io.ratesmith.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.ratesmith.Node;
import io.ratesmith.cli.Main;
import io.ratesmith.io.Json;
import io.ratesmith.testsupport.Fixtures;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.stream.Stream;

/** One run of the command line, in this process. */
record Cli(int status, String out, String err) {
    static Cli run(Object... arguments) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int status = Main.run(Stream.of(arguments).map(String::valueOf).toArray(String[]::new), out, err);
        return new Cli(status, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
    }

    static Cli succeed(Object... arguments) {
        Cli run = run(arguments);
        assertThat(run.status).as(run.err).isZero();
        return run;
    }

    Node json(Path scratch) {
        return Json.read(Fixtures.write(scratch, "printed.json", out));
    }

    void assertRefused(String... words) {
        assertThat(status).as(err).isEqualTo(2);
        assertThat(err).contains(words).doesNotContain("\tat ");
        assertThat(out).isEmpty();
    }
}

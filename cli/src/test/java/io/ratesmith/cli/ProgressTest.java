package io.ratesmith.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import org.junit.jupiter.api.Test;

class ProgressTest {
    @Test
    void aTerminalGetsABarThatIsErasedAndAPipeGetsNothing() throws InterruptedException {
        StringWriter terminal = new StringWriter();
        StringWriter pipe = new StringWriter();
        StringWriter quick = new StringWriter();
        List<Progress> bars = List.of(
                new Progress(new PrintWriter(pipe), false),
                new Progress(new PrintWriter(quick), true),
                new Progress(new PrintWriter(terminal), true));
        bars.forEach(bar -> bar.stage("fitting"));
        bars.get(1).stop();
        for (int waits = 0; waits < 300 && !terminal.toString().contains("fitting"); waits++) {
            Thread.sleep(100);
        }
        bars.forEach(Progress::stop);
        assertThat(terminal.toString()).contains("fitting").endsWith("\r\u001B[K");
        assertThat(pipe.toString() + quick).isEmpty();
    }
}

package io.ratesmith.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MentionsTest {
    @Test
    void aNameCountsAsAWholeWordInAnyCase() {
        Mentions mentions = new Mentions("y~x10+log(`Sum insured`)+zone_2 --exposure=YEARS");

        assertThat(Stream.of("y", "x1", "x10", "sum insured", "zone", "Years", "")
                        .filter(mentions))
                .containsExactly("y", "x10", "sum insured", "Years");
    }
}

package io.ratesmith.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ratesmith.internal.numbers.Minimum;
import io.ratesmith.internal.text.Numerals;
import java.math.BigDecimal;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NumericsTest {
    @Property(tries = 500, seed = "1")
    void decimalsParseAsJavaParsesThem(
            @ForAll long digits,
            @ForAll @IntRange(min = -5, max = 20) int scale,
            @ForAll @IntRange(max = 60) int shift) {
        String text = BigDecimal.valueOf(digits >> shift, scale).toString();
        assertThat(Numerals.parse(text)).isEqualTo(Double.parseDouble(text));
        assertThat(Numerals.parse(Numerals.exact(Double.parseDouble(text)))).isEqualTo(Double.parseDouble(text));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "-", ".", "1d", "0x10", "1e", "1.2.3", "Infinity", "1e999", "1,5"})
    void otherTextIsNoNumber(String text) {
        assertThat(Numerals.parse(text)).isNaN();
    }

    // exp(x) - 2x is lowest at log 2.
    @ParameterizedTest
    @ValueSource(doubles = {-20, 0.6, 0.7, 15})
    void findsAMinimumFromAnyStart(double start) {
        assertThat(Minimum.near(x -> Math.exp(x) - 2 * x, start, 0.1, -30, 30, 1e-7)
                        .at())
                .isCloseTo(Math.log(2), within(1e-6));
    }

    @Test
    void stopsAtTheEndOfTheRange() {
        assertThat(Minimum.near(x -> -x, 0, 0.1, -1, 2, 1e-7).at()).isEqualTo(2);
    }
}

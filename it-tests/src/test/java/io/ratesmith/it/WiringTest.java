package io.ratesmith.it;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.inject.Module;
import com.google.inject.multibindings.Multibinder;
import io.ratesmith.InputException;
import io.ratesmith.Ratesmith;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.spi.Link;
import io.ratesmith.testsupport.Fixtures;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WiringTest {
    private static Module binding(Link link) {
        return binder ->
                Multibinder.newSetBinder(binder, Link.class).addBinding().toInstance(link);
    }

    @Test
    void anApplicationBindsItsOwnPart() {
        ModelSpec spec = ModelSpec.of("size ~ age").family("gamma");
        FittedModel own = Ratesmith.create(binding(new DecimalLog("log10"))).fit(spec.link("log10"), Fixtures.BOOK);
        Fixtures.assertClose(
                own.predict(Fixtures.BOOK).values(),
                Fixtures.fit(spec, Fixtures.BOOK).predict(Fixtures.BOOK).values(),
                1e-9);
        assertThatThrownBy(() -> Fixtures.RATESMITH.load(own.save())).hasMessageContaining("needs the link \"log10\"");
    }

    @Test
    void aDuplicateNameIsAnError() {
        assertThatThrownBy(() -> Ratesmith.create(binding(new DecimalLog("log"))))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("two plugins provide the link \"log\"");
    }

    @Test
    void aPluginThatFailsToLoadIsAnError(@TempDir Path folder) throws IOException {
        Path services = Files.createDirectories(folder.resolve("META-INF/services"));
        Fixtures.write(services, Link.class.getName(), "com.example.Missing\n");
        try (URLClassLoader loader = new URLClassLoader(
                new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
            assertThatThrownBy(() -> Ratesmith.create(loader)).hasMessageContaining("com.example.Missing");
        }
    }

    private record DecimalLog(String name) implements Link {
        @Override
        public double predictor(double mean) {
            return Math.log10(mean);
        }

        @Override
        public double mean(double predictor) {
            return Math.pow(10, predictor);
        }

        @Override
        public double slope(double predictor) {
            return Math.log(10) * mean(predictor);
        }

        @Override
        public double curvature(double predictor) {
            return Math.log(10) * slope(predictor);
        }
    }
}

package io.ratesmith;

import com.google.inject.AbstractModule;
import com.google.inject.multibindings.Multibinder;
import io.ratesmith.spi.Part;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;

/** Binds every part that the service loader finds, in sets to which an application's own modules can add. */
final class DiscoveryModule extends AbstractModule {
    private final Map<Class<?>, List<Part>> found = new HashMap<>();

    DiscoveryModule(ClassLoader loader) {
        for (Parts.Spi<?> spi : Parts.SPIS) {
            List<Part> parts = new ArrayList<>();
            try {
                ServiceLoader.load(spi.type(), loader).forEach(parts::add);
            } catch (ServiceConfigurationError | LinkageError failure) {
                throw new InputException(
                        Reason.PLUGIN,
                        "a " + spi.word() + " plugin failed to load: " + failure.getMessage()
                                + (failure.getCause() == null ? "" : " (" + failure.getCause() + ")"),
                        "Add the jars that it needs, rebuild it against this version, or remove it");
            }
            found.put(spi.type(), parts);
        }
    }

    @Override
    protected void configure() {
        Parts.SPIS.forEach(spi -> bindFound(spi.type()));
    }

    private <T extends Part> void bindFound(Class<T> spi) {
        Multibinder<T> parts = Multibinder.newSetBinder(binder(), spi);
        found.getOrDefault(spi, List.of()).forEach(part -> parts.addBinding().toInstance(spi.cast(part)));
    }
}

package example;

import com.google.inject.AbstractModule;
import com.google.inject.multibindings.Multibinder;
import io.ratesmith.spi.Distribution;

/** The parts that this application adds to those on the class path. They need no service file. */
final class OwnParts extends AbstractModule {
    @Override
    protected void configure() {
        Multibinder.newSetBinder(binder(), Distribution.class).addBinding().toInstance(new HeavySeverity());
    }
}

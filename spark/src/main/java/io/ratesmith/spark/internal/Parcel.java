package io.ratesmith.spark.internal;

import io.ratesmith.Ratesmith;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.lang.ref.SoftReference;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.function.Supplier;

/** A task or a result as bytes, on its way between the driver and an executor. */
final class Parcel<T> implements Serializable {
    private static final long serialVersionUID = 1L;

    // An executor has no composition root, and finding the plugins for each task would take longer than most tasks.
    private static final Map<ClassLoader, SoftReference<Ratesmith>> PLATFORMS = new WeakHashMap<>();

    private final byte[] bytes;

    private Parcel(byte[] bytes) {
        this.bytes = bytes;
    }

    static <T> Parcel<T> of(T value) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (Packer packer = new Packer(bytes)) {
            packer.writeObject(value);
        } catch (IOException unpackable) {
            throw new UncheckedIOException(unpackable);
        }
        return new Parcel<>(bytes.toByteArray());
    }

    /** The content, with the parts that this executor has. */
    T open() {
        return open(Parcel::executorPlatform);
    }

    @SuppressWarnings("unchecked")
    T open(Supplier<Ratesmith> platform) {
        try (Unpacker unpacker = new Unpacker(new ByteArrayInputStream(bytes), platform)) {
            return (T) unpacker.readObject();
        } catch (IOException | ClassNotFoundException unreadable) {
            throw new IllegalStateException("the driver and the executors run different code", unreadable);
        }
    }

    private static synchronized Ratesmith executorPlatform() {
        ClassLoader loader = Thread.currentThread().getContextClassLoader();
        Ratesmith platform = Optional.ofNullable(PLATFORMS.get(loader))
                .map(SoftReference::get)
                .orElseGet(() -> Ratesmith.create().withThreads(1));
        PLATFORMS.put(loader, new SoftReference<>(platform));
        return platform;
    }

    // A stream writes a replacement as it is, and a lambda can only be written as the part of something.
    private record Replaced(StandIn standIn) implements Serializable {}

    private static final class Packer extends ObjectOutputStream {
        Packer(OutputStream stream) throws IOException {
            super(stream);
            enableReplaceObject(true);
        }

        @Override
        protected Object replaceObject(Object value) {
            return value instanceof Serializable ? value : new Replaced(StandIn.of(value));
        }
    }

    private static final class Unpacker extends ObjectInputStream {
        private final Supplier<Ratesmith> platform;

        Unpacker(InputStream stream, Supplier<Ratesmith> platform) throws IOException {
            super(stream);
            this.platform = platform;
            enableResolveObject(true);
        }

        // A plugin's task is a class of its own jar, which Spark may give only to the thread's loader.
        @Override
        protected Class<?> resolveClass(ObjectStreamClass type) throws IOException, ClassNotFoundException {
            try {
                return super.resolveClass(type);
            } catch (ClassNotFoundException notBesideRatesmith) {
                return Class.forName(
                        type.getName(), false, Thread.currentThread().getContextClassLoader());
            }
        }

        @Override
        protected Object resolveObject(Object value) {
            return value instanceof Replaced replaced ? replaced.standIn.restore(platform) : value;
        }
    }
}

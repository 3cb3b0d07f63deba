/** What a plugin implements. A plugin is a public class with a public constructor without arguments, named in a file under {@code META-INF/services}. */
@NullMarked
package io.ratesmith.spi;

import org.jspecify.annotations.NullMarked;

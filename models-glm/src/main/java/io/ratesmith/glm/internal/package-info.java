/** The GLM, which is used by name and through {@code MeanModel}. Its classes serve the GAM too, and are not part of the API. */
@NullMarked
package io.ratesmith.glm.internal;

import org.jspecify.annotations.NullMarked;

/** The engine on which models are built. {@link io.ratesmith.fitting.Fitting} fits one linear predictor, and
 * {@link io.ratesmith.fitting.JointFitting} several. */
@NullMarked
package io.ratesmith.fitting;

import org.jspecify.annotations.NullMarked;

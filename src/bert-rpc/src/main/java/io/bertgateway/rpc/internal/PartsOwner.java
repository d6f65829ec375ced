package io.bertgateway.rpc.internal;

/**
 * Lets a public class show its parts to this project without a public method.
 *
 * @param <P> the parts
 */
public abstract class PartsOwner<P> {

	protected abstract P parts();

}

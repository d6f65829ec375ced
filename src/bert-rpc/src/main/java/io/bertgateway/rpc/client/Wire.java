package io.bertgateway.rpc.client;

/**
 * What a connection needs to know of the handler that frames its terms. Terms themselves
 * travel through the pipeline, in both directions.
 */
interface Wire {

	/** Tells whether another request may follow the answer that was just read. */
	default boolean isReusable() {
		return true;
	}

	/** Reads what follows as a byte stream. */
	default void expectChunks() {
		throw new IllegalStateException("The server announced a byte stream, which only TCP can carry");
	}

}

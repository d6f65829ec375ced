package io.bertgateway.rpc.internal.dispatch;

import org.reactivestreams.Subscription;
import reactor.core.publisher.BaseSubscriber;

import io.bertgateway.rpc.module.BertResult;

/** Disposes of results that came too late. */
public final class UnreadResults {

	private UnreadResults() {
	}

	/** Lets a byte stream that nobody will read close its source. */
	public static void close(BertResult result) {
		if (result instanceof BertResult.Bytes stream) {
			stream.chunks().subscribe(new BaseSubscriber<>() {

				@Override
				protected void hookOnSubscribe(Subscription subscription) {
					cancel();
				}

			});
		}
	}

}

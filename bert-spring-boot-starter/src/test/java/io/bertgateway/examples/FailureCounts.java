package io.bertgateway.examples;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

import org.springframework.stereotype.Component;

import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.module.BertCall;
import io.bertgateway.rpc.module.CallListener;

@Component
class FailureCounts implements CallListener {

	final Map<String, Integer> byCaller = new ConcurrentHashMap<>();

	@Override
	public void ended(BertCall call, BertError error) {
		if (error != null) {
			this.byCaller.merge(call.identity().name(), 1, Integer::sum);
		}
	}

}

package io.bertgateway.autoconfigure.remote;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.ReactiveHealthIndicator;
import org.springframework.boot.health.contributor.Status;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

import io.bertgateway.rpc.client.AddressStatus;

/** Is down while an upstream or node module has no address that is up. */
final class RemoteModulesHealthIndicator implements ReactiveHealthIndicator {

	private final RemoteModules modules;

	RemoteModulesHealthIndicator(RemoteModules modules) {
		this.modules = modules;
	}

	@Override
	public Mono<Health> health() {
		return Flux.fromIterable(this.modules.all())
			.flatMapSequential(
					(remote) -> remote.client().check().map((addresses) -> Map.entry(remote.name(), addresses)))
			.collectList()
			.map(RemoteModulesHealthIndicator::summarize);
	}

	private static Health summarize(List<Map.Entry<String, List<AddressStatus>>> modules) {
		Map<String, Map<String, String>> details = new LinkedHashMap<>();
		modules.forEach((module) -> module.getValue()
			.forEach((address) -> details.computeIfAbsent(module.getKey(), (name) -> new LinkedHashMap<>())
				.put(address.address(), Objects.requireNonNullElse(address.failure(), Status.UP.getCode()))));
		boolean up = modules.stream().allMatch((module) -> module.getValue().stream().anyMatch(AddressStatus::isUp));
		return Health.status(up ? Status.UP : Status.DOWN).withDetails(details).build();
	}

}

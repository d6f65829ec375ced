package io.bertgateway.autoconfigure.worker;

import java.io.File;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;

import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.PropertyMapper;
import org.springframework.context.ConfigurableApplicationContext;

import io.bertgateway.autoconfigure.gateway.BertGatewayCustomizer;
import io.bertgateway.autoconfigure.gateway.BertGatewayProperties;
import io.bertgateway.autoconfigure.gateway.ModuleProperties;
import io.bertgateway.autoconfigure.gateway.ModuleSource;
import io.bertgateway.core.Limits;
import io.bertgateway.rpc.module.RpcModule;
import io.bertgateway.rpc.server.Gateway;
import io.bertgateway.rpc.worker.WorkerPool;
import io.bertgateway.rpc.worker.internal.ErnieAdmin;
import io.bertgateway.rpc.worker.internal.ErnieHandler;
import io.bertgateway.spring.BertConfigurationException;

/**
 * The application's pools of external workers. It starts one for each entry with a
 * {@code command}, and stops them after the gateway has drained.
 */
public final class WorkerPools implements ModuleSource, BertGatewayCustomizer, AutoCloseable {

	private final ConfigurableApplicationContext context;

	private final WorkersProperties workers;

	private final BertGatewayProperties properties;

	private final ErnieFile ernie;

	private final List<WorkerPool> pools = new CopyOnWriteArrayList<>();

	private final List<String> names = new ArrayList<>();

	WorkerPools(ConfigurableApplicationContext context, WorkersProperties workers, BertGatewayProperties properties,
			ErnieFile ernie) {
		this.context = context;
		this.workers = workers;
		this.properties = properties;
		this.ernie = ernie;
	}

	/** Returns the pools in the order of their entries. */
	public List<WorkerPool> getPools() {
		return Collections.unmodifiableList(this.pools);
	}

	@Override
	public List<ModuleProperties> entries() {
		return this.ernie.handlers().stream().filter((handler) -> !handler.isNative()).map(WorkerPools::entry).toList();
	}

	private static ModuleProperties entry(ErnieHandler handler) {
		ModuleProperties entry = new ModuleProperties();
		entry.setName(handler.module());
		entry.setCommand(handler.command());
		entry.setWorkers(handler.count());
		return entry;
	}

	@Override
	public @Nullable RpcModule create(ModuleProperties entry) {
		String command = entry.getCommand();
		if (command == null) {
			return null;
		}
		String name = Objects.requireNonNull(entry.getName());
		try {
			WorkerPool.Builder builder = withSharedSettings(
					WorkerPool.builder(Objects.requireNonNullElse(entry.getRemoteName(), name), command))
				.workers(entry.getWorkers())
				.standardStreams(this.workers.getStandardStreams().contains(name));
			PropertyMapper.get().from(entry.getBinaryStrings()).to(builder::binaryStrings);
			WorkerPool pool = builder.start();
			this.pools.add(pool);
			this.names.add(name);
			return pool;
		}
		catch (IllegalStateException ex) {
			throw new BertConfigurationException(String.valueOf(ex.getMessage()),
					"Correct the command of the module " + name, ex);
		}
	}

	private WorkerPool.Builder withSharedSettings(WorkerPool.Builder pool) {
		Limits limits = this.properties.getLimits().toLimits().message();
		Duration callTimeout = this.properties.getLimits().getCallTimeout();
		File directory = this.workers.getDirectory();
		try {
			pool.limits(limits)
				.maxQueued(this.workers.getMaxQueued())
				.exitGrace(this.workers.getExitGrace())
				.hangTimeout(Objects.requireNonNullElse(this.workers.getHangTimeout(), callTimeout));
			return (directory != null) ? pool.directory(directory.toPath()) : pool;
		}
		catch (IllegalArgumentException ex) {
			throw new BertConfigurationException("bert.gateway.workers." + ex.getMessage(), "Correct it", ex);
		}
	}

	@Override
	public void customize(Gateway.Builder gateway) {
		for (String name : this.workers.getStandardStreams()) {
			if (!this.names.contains(name)) {
				throw new BertConfigurationException(
						"bert.gateway.workers.standard-streams names " + name + ", which has no workers",
						"Choose among " + this.names);
			}
		}
		List<ErnieAdmin.Handler> handlers = handlers();
		if (!handlers.isEmpty()) {
			ErnieAdmin admin = new ErnieAdmin(handlers, () -> new Thread(this.context::close, "bert-halt").start());
			gateway.module(ErnieAdmin.MODULE, admin).interceptor(admin);
		}
	}

	/** Returns the pools of the properties, and then all entries of the Ernie file. */
	private List<ErnieAdmin.Handler> handlers() {
		List<ErnieAdmin.Handler> handlers = new ArrayList<>();
		for (int i = 0; i < this.pools.size(); i++) {
			handlers.add(new ErnieAdmin.Handler(this.names.get(i), this.pools.get(i)));
		}
		int position = this.pools.size() - entries().size();
		for (ErnieHandler handler : this.ernie.handlers()) {
			if (handler.isNative()) {
				handlers.add(position, new ErnieAdmin.Handler(handler.module(), null));
			}
			position++;
		}
		return handlers;
	}

	@Override
	public void close() {
		this.pools.forEach(WorkerPool::close);
	}

}

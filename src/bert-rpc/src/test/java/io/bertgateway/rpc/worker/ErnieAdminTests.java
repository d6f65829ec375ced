package io.bertgateway.rpc.worker;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

import org.junit.jupiter.api.Test;

import io.bertgateway.rpc.testing.RawClient;
import io.bertgateway.rpc.worker.internal.ErnieAdmin;

import static org.assertj.core.api.Assertions.assertThat;

class ErnieAdminTests extends WorkerFixture {

	private final AtomicInteger halts = new AtomicInteger();

	private WorkerPool serveWithAdmin() {
		WorkerPool pool = ruby("").start();
		ErnieAdmin admin = new ErnieAdmin(List.of(new ErnieAdmin.Handler("w", null), new ErnieAdmin.Handler("w", pool)),
				this.halts::incrementAndGet);
		this.gateway.module(ErnieAdmin.MODULE, admin).interceptor(admin);
		return serve(pool);
	}

	@Test
	void answersInErniesWords() throws IOException {
		this.gateway.publicModules(ErnieAdmin.MODULE);
		WorkerPool pool = serveWithAdmin();
		RawClient client = connect();
		long pid = pidOf(client.call("{call,w,pid,[]}"));
		occupy(pool);
		client.send("{info,priority,[low]}", "{cast,w,pid,[]}").expect("{noreply}");
		assertThat(client.call("{call,'__admin__',stats,[]}").asTuple().get(1).asBinary().text()).isEqualTo("""
				connections.total=2
				connections.completed=1
				workers.idle.w=native
				workers.idle.w=0
				queue.high=0
				queue.low=1
				""");
		openGate();
		client
			.send("{call,'__admin__',reload_handlers,[ignored]}", "{cast,'__admin__',halt,[]}",
					"{call,'__admin__',other,[]}")
			.expect("{reply,<<\"Handlers reloaded.\">>}", "{noreply}", "{reply,<<\"Admin function not supported.\">>}");
		assertThat(pidOf(client.call("{call,w,pid,[]}"))).isNotEqualTo(pid);
		client.send("{call,'__admin__',halt,[]}").expect("{reply,<<\"Halting.\">>}");
		assertThat(this.halts).hasValue(1);
	}

	@Test
	void isClosedUnlessGranted() throws IOException {
		serveWithAdmin();
		connect().send("{call,'__admin__',halt,[]}").expectError("protocol 401");
		assertThat(this.halts).hasValue(0);
	}

}

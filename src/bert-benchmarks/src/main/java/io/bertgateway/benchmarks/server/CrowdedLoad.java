package io.bertgateway.benchmarks.server;

import java.io.DataInputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

import io.bertgateway.core.BertWriter;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;

/** Runs a load while many other connections, each after one call, stay idle. */
final class CrowdedLoad implements Load {

	private static final int IDLE = 10_000;

	private final Server server;

	private final Load active;

	private final List<Double> kilobytesEach = new ArrayList<>();

	CrowdedLoad(Server server, Load active) {
		this.server = server;
		this.active = active;
	}

	@Override
	public Result run(double warmUp, double seconds) throws Exception {
		byte[] ping = BertWriter.of(Dialect.BERT)
			.write(Term.tuple(Term.atom("call"), Term.atom("Bert"), Term.atom("ping"), Term.list()));
		byte[] frame = ByteBuffer.allocate(4 + ping.length).putInt(ping.length).put(ping).array();
		long before = this.server.liveHeap();
		List<Socket> sockets = new ArrayList<>();
		try {
			while (sockets.size() < IDLE) {
				Socket socket = new Socket(InetAddress.getLoopbackAddress(), this.server.port());
				sockets.add(socket);
				// A reset at the end leaves no local port in TIME_WAIT.
				socket.setSoLinger(true, 0);
				socket.setSoTimeout(30_000);
				socket.getOutputStream().write(frame);
				DataInputStream answer = new DataInputStream(socket.getInputStream());
				answer.readFully(new byte[answer.readInt()]);
			}
			this.kilobytesEach.add((this.server.liveHeap() - before) / 1000.0 / IDLE);
			// The collection that weighed the heap has also shrunk it, and it must grow
			// again.
			return this.active.run(warmUp + 3, seconds);
		}
		finally {
			for (Socket socket : sockets) {
				socket.close();
			}
			// Lets the server finish with them before anything else is measured.
			this.server.liveHeap();
			this.active.run(0, 2);
		}
	}

	/** Returns the heap that an idle connection took in each run. */
	List<Double> kilobytesEach() {
		return this.kilobytesEach;
	}

}

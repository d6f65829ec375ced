package io.bertgateway.rpc.node.internal;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;

/**
 * What EPMD knows of a node. A registration and the answer to a look-up have it in the
 * same bytes.
 *
 * @param port where the node listens
 * @param type whether it is hidden
 * @param protocol 0 for TCP
 * @param highestVersion the newest handshake that it knows
 * @param lowestVersion the oldest
 * @param name its name before the "@"
 */
record EpmdEntry(int port, byte type, byte protocol, int highestVersion, int lowestVersion, String name) {

	static final int VERSION = 6;

	/** The list of names has one on each line, and ends it with a space. */
	private static final Pattern NAME = Pattern.compile("[^\\s\\p{Cntrl}]{1,255}");

	static EpmdEntry hidden(String name, int port) {
		return new EpmdEntry(port, (byte) 'H', (byte) 0, VERSION, VERSION, name);
	}

	static EpmdEntry read(ByteBuffer bytes) {
		return new EpmdEntry(bytes.getChar(), bytes.get(), bytes.get(), bytes.getChar(), bytes.getChar(),
				readName(bytes));
	}

	private static String readName(ByteBuffer bytes) {
		int length = bytes.getChar();
		String name = StandardCharsets.UTF_8.decode(bytes.slice(bytes.position(), length)).toString();
		if (!NAME.matcher(name).matches()) {
			throw new IllegalArgumentException("Not the name of a node");
		}
		return name;
	}

	/** The last two bytes are the length of a field that no node uses. */
	byte[] toBytes() {
		byte[] text = this.name.getBytes(StandardCharsets.UTF_8);
		return ByteBuffer.allocate(12 + text.length)
			.putChar((char) this.port)
			.put(this.type)
			.put(this.protocol)
			.putChar((char) this.highestVersion)
			.putChar((char) this.lowestVersion)
			.putChar((char) text.length)
			.put(text)
			.array();
	}

}

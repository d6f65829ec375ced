package io.bertgateway.core.file;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** The constants of {@code disk_log}'s internal format. */
final class DiskLogLayout {

	static final int FILE_MARK = 0x01020304;

	static final int OPEN = 0x06070809;

	static final int CLOSED = 0x63584D0B;

	static final int ITEM_MARK = 0x62574C41;

	/** Marks the items of very old logs, which never have a digest. */
	static final int OLD_ITEM_MARK = 0x0C212C37;

	/** Items of this size and more have a digest after their mark. */
	static final int DIGEST_THRESHOLD = 65528;

	private DiskLogLayout() {
	}

	/** The digest is of the four bytes of the size, not of the item. */
	static byte[] digest(int size) {
		try {
			return MessageDigest.getInstance("MD5").digest(ByteBuffer.allocate(Integer.BYTES).putInt(size).array());
		}
		catch (NoSuchAlgorithmException ex) {
			throw new IllegalStateException("This Java runtime lacks MD5, which disk_log needs", ex);
		}
	}

}

package io.bertgateway.autoconfigure.internal;

import java.net.InetSocketAddress;
import java.util.List;

import io.netty.util.NetUtil;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

class TrustedProxiesTests {

	private static final List<String> BLOCKS = List.of("10.0.0.0/8", " 192.168.1.1", "fd00::/8");

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			192.0.2.1   | 192.0.2.9                          | 192.0.2.1
			10.1.2.3    | ''                                 | 10.1.2.3
			10.1.2.3    | 192.0.2.9, 192.0.2.7               | 192.0.2.7
			10.1.2.3    | 192.0.2.9,192.0.2.7:4711, 10.0.0.1 | 192.0.2.7
			10.1.2.3    | 192.0.2.9 & 192.0.2.7 & fd12::1    | 192.0.2.7
			10.1.2.3    | 10.0.0.2, 10.0.0.1                 | 10.0.0.2
			10.1.2.3    | 192.0.2.9, unknown, 10.0.0.1       | 10.0.0.1
			10.1.2.3    | localhost                          | 10.1.2.3
			10.1.2.3    | "open, 192.0.2.7                   | 192.0.2.7
			10.1.2.3    | 192.0.2.7, ::ffff:10.0.0.1         | 192.0.2.7
			192.168.1.1 | [2001:db8::7]:4711                 | 2001:db8::7
			192.168.1.2 | 192.0.2.9                          | 192.168.1.2
			fd00::1     | 2001:db8::7                        | 2001:db8::7
			fe00::1     | 192.0.2.9                          | fe00::1
			a00::1      | 192.0.2.9                          | a00::1
			""")
	void takesTheRightmostAddressThatIsNoProxy(String peer, String lines, String caller) {
		assertThat(callerOf(false, peer, lines)).isEqualTo(caller);
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			for=192.0.2.9, for=192.0.2.7;proto=https            | 192.0.2.7
			by=10.0.0.9; For="[2001:db8::7]:4711", for=10.0.0.1 | 2001:db8::7
			for="192.0.2.7:_hidden"                             | 192.0.2.7
			for=192.0.2.7;host="a,for=192.0.2.9;for=192.0.2.9"  | 192.0.2.7
			for=192.0.2.7;host="a\\",for=192.0.2.9"             | 192.0.2.7
			for="192.0.2.9, for=192.0.2.7                       | 192.0.2.7
			for=192.0.2.9, for=_hidden                          | 10.1.2.3
			for=192.0.2.9, proto=https                          | 10.1.2.3
			""")
	void readsTheStandardHeader(String line, String caller) {
		assertThat(callerOf(true, "10.1.2.3", line)).isEqualTo(caller);
	}

	@ParameterizedTest
	@ValueSource(strings = { "", "localhost", "10.0.0.0/33", "10.0.0/8", "::/129", "10.0.0.0/", "10\\..*" })
	void refusesWhatIsNoBlock(String block) {
		assertThatIllegalArgumentException().isThrownBy(() -> new TrustedProxies(List.of(block), false))
			.withMessageContaining("'" + block + "' is no CIDR block");
	}

	private static String callerOf(boolean rfc7239, String peer, String lines) {
		return NetUtil.toAddressString(
				new TrustedProxies(BLOCKS, rfc7239)
					.callerBehind(new InetSocketAddress(NetUtil.createInetAddressFromIpAddressString(peer), 1),
							List.of(lines.split("&")))
					.getAddress());
	}

}

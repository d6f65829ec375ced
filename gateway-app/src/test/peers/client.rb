# A client on the bert gem.
require 'bert'
require 'socket'

SOCKET = TCPSocket.new('127.0.0.1', Integer(ARGV[0]))

def ask(*request)
  bytes = BERT.encode(t[*request])
  SOCKET.write([bytes.bytesize].pack('N'), bytes)
  BERT.decode(SOCKET.read(SOCKET.read(4).unpack1('N')))
end

def check(expected, actual)
  raise "expected #{expected.inspect}, got #{actual.inspect}" unless expected == actual
end

check [:reply, 3], ask(:call, :CalcPublic, :sum, [1, 2])
check [:protocol, 401, 'BERTError'], ask(:call, :CalcPrivate, :sum, [5, 6])[1].take(3)
check [:reply, nil], ask(:call, :Bert, :auth_data, [])
check %i[reply ok], ask(:call, :Auth, :auth, ['calc_auth_token'])
check [:reply, 11], ask(:call, :CalcPrivate, :sum, [5, 6])
check [:noreply], ask(:cast, :Demo, :sleep, [10])
check [:error, [:user, 601, 'java.lang.ArithmeticException', '/ by zero', []]], ask(:call, :Demo, :divide, [1, 0])
check [:reply, 1.234], ask(:call, :Bert, :some_float, [])
check [:reply, { name: 'Ada', age: 36 }], ask(:call, :Demo, :person, ['Ada', 36])
check [:reply, 'Hello, Ada (36)'], ask(:call, :Demo, :greet, [{ 'name' => 'Ada', 'age' => 36 }])
values = [true, false, nil, { a: { b: [0.5, nil] } }, 2**80, Time.at(1_700_000_000)]
check [:reply, values], ask(:call, :Demo, :echo, [values])
count = ask(:call, :Meta, :modules, [])[1].find { |m| m[:name] == 'Demo' }[:functions].find { |f| f[:name] == 'count' }
check true, count[:stream]
puts 'ok'

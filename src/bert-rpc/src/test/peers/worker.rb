# A worker that behaves as those of the ernie gem do: it decodes outside its error handling,
# and at the end of its input it prints a line and exits with status 1.
require 'bert'

INPUT, OUTPUT = ARGV.include?('stdio') ? [$stdin, $stdout] : [IO.new(3), IO.new(4)]
OUTPUT.sync = true

def berp(term)
  bytes = BERT.encode(term)
  [bytes.bytesize].pack('N') + bytes
end

module Functions
  module_function

  def add(left, right) = left + right
  def echo(value) = value
  def describe(value) = value.inspect
  def copy(bytes, times) = bytes * times
  def pid = Process.pid
  def setting = "#{ENV['GREETING']} in #{File.basename(Dir.pwd)}"
  def fail = raise(ArgumentError, 'no good')
  def note(file, text) = File.write(file, "#{text} ", mode: 'a')
  def raw(bytes) = throw(:raw, bytes)

  def wait_for(file)
    sleep 0.01 until File.exist?(file)
    Process.pid
  end

  def hang_with_child(file)
    File.write(file, spawn('sleep 120'))
    sleep 120
  end

  def die_leaving_child
    child = fork { Process.setsid && sleep(5) }
    sleep 0.01 until Process.getsid(child) == child
    exit!(3)
  end

  def crash_with_child(file)
    File.write(file, spawn('sleep 120'))
    exit!(3)
  end

  def start_child = spawn('sleep 120')
end

def answer(kind, _module, function, arguments)
  result = Functions.send(function, *arguments)
  berp(kind == :cast ? t[:noreply] : t[:reply, result])
rescue StandardError => e
  berp(t[:error, t[:user, 0, e.class.name, e.message, e.backtrace]])
end

while (header = INPUT.read(4))
  bytes = INPUT.read(header.unpack1('N'))
  next OUTPUT.write(berp(t[:reply, bytes])) if ARGV.include?('mirror')

  request = BERT.decode(bytes)
  OUTPUT.write(catch(:raw) { answer(*request) })
end
puts 'The gateway has gone.'
exit 1

# Functions that raise, a server that reports them as BertGate does, and a client that
# raises what it is told, as BertGate's does.
defmodule OutOfStock do
  defexception [:sku, tags: [], urgent: true]
  def message(error), do: "no #{inspect(error.sku)} left"
end

defmodule Faults do
  def run(fault), do: apply(__MODULE__, fault, [%{pin: "s3cret", more: %{list: []}}])

  def fetch(data), do: Map.fetch!(data, :b)
  def field(data), do: data.b
  def update(data), do: %{data | b: 1}
  def own(data), do: raise(OutOfStock, sku: data)
  def plain(_), do: raise("no good")
  def match(data), do: [] = data
  def branch(data), do: case(data, do: ([] -> :ok))
  def clause([]), do: :ok
  def condition(data), do: cond(do: (data == [] -> :ok))
  def divide(data), do: 1 / (map_size(data) - 2)
  def argument(data), do: :erlang.atom_to_list(data)
  def not_a_map(data), do: Map.put(data.pin, :a, 1)
  def not_a_function(data), do: data.pin.()
  def not_a_boolean(data), do: data and true
  def arity(data), do: apply(&is_atom/1, Map.values(data))
  def undefined(data), do: [apply(Nowhere, :call, [data])]
  def protocol(data), do: Enum.count(data.pin)
  def erlang(data), do: :erlang.error({:odd, data})
end

defmodule Old do
  @socket [:binary, packet: 4, active: false]

  def serve do
    caller = self()

    spawn(fn ->
      {:ok, listener} = :gen_tcp.listen(0, [ip: {127, 0, 0, 1}] ++ @socket)
      send(caller, :inet.port(listener))
      accept(listener)
    end)

    receive do: ({:ok, port} -> port)
  end

  defp accept(listener) do
    {:ok, socket} = :gen_tcp.accept(listener)
    {:ok, request} = :gen_tcp.recv(socket, 0)
    {:call, _, :run, [fault]} = :erlang.binary_to_term(request)
    error = direct(fault)
    detail = {:bert, :dict, Map.to_list(error)}
    :gen_tcp.send(socket, :erlang.term_to_binary({:error, {:user, 601, error.__struct__, detail, {:bert, nil}}}))
    :gen_tcp.close(socket)
    accept(listener)
  end

  # Returns both modules, whether the exceptions are equal, the message and all fields.
  def compare(port, module, fault) do
    {through, direct} = {through(port, module, fault), direct(fault)}
    {through.__struct__, direct.__struct__, through == direct, Exception.message(through), inspect(Map.to_list(through))}
  end

  defp direct(fault) do
    Faults.run(fault)
  rescue
    error -> error
  end

  defp through(port, module, fault) do
    {:ok, socket} = :gen_tcp.connect({127, 0, 0, 1}, port, @socket)
    :gen_tcp.send(socket, :erlang.term_to_binary({:call, module, :run, [fault]}))
    {:ok, answer} = :gen_tcp.recv(socket, 0)
    {:error, {:user, 601, _, {:bert, :dict, fields}, _}} = :erlang.binary_to_term(answer)

    try do
      raise Map.new(fields)
    rescue
      error -> error
    end
  end
end

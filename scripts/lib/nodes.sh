# shellcheck shell=bash
# Nodes as Linux namespaces, for scripts/with-slurm. Node nI has the address 10.213.0.I, and the controller .254.

can_make_nodes() { command -v ip >/dev/null && unshare --net --mount --uts ip link add probe type bridge 2>/dev/null; }

# Starts a script again in a network that has only its own devices, or returns if it is in one already.
enter_private_network() {
  local here
  here=$(readlink /proc/self/ns/net)
  if [[ -n ${SCHWARZBENCH_LEFT_NETWORK:-} && $SCHWARZBENCH_LEFT_NETWORK != "$here" ]]; then
    unset SCHWARZBENCH_LEFT_NETWORK
    return
  fi
  can_make_nodes || {
    echo "--nodes needs root, iproute2, and a kernel that lets it make network namespaces" >&2
    exit 1
  }
  SCHWARZBENCH_LEFT_NETWORK=$here exec unshare --net --mount --uts "$@"
}

# make_switch FOLDER NODES
make_switch() {
  local i
  printf '127.0.0.1 localhost\n10.213.0.254 head\n' >"$1/hosts"
  for ((i = 1; i <= $2; ++i)); do echo "10.213.0.$i n$i"; done >>"$1/hosts"
  mount --bind "$1/hosts" /etc/hosts
  hostname head
  ip -batch - <<DEVICES
link set lo up
link add switch type bridge
address add 10.213.0.254/24 dev switch
link set switch up
DEVICES
  # Open MPI may use any device here. The ranks of all nodes share this machine's cores, so they must not spin.
  unset OMPI_MCA_oob_tcp_if_include PMIX_MCA_ptl_tcp_if_include
  export OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader,tcp OMPI_MCA_mpi_yield_when_idle=1 OMP_WAIT_POLICY=passive
}

# start_node I LOG: leaves slurmd running as the last background job.
start_node() {
  # shellcheck disable=SC2016  # the node's shell expands them
  unshare --net --mount --uts bash -ec '
    hostname "n$0"
    mount -t tmpfs tmpfs /dev/shm
    for _ in {1..400}; do ip link show cable &>/dev/null && break || sleep 0.05; done
    ip link set lo up
    ip address add "10.213.0.$0/24" dev cable
    ip link set cable up
    exec slurmd -D -N "n$0"' "$1" >"$2" 2>&1 &
  # The cable can be plugged in only once the node has left this network.
  while [[ $(readlink "/proc/$!/ns/net") == "$(readlink /proc/self/ns/net)" ]]; do sleep 0.02; done
  ip link add "to-n$1" type veth peer name cable netns $!
  ip link set "to-n$1" master switch up
}

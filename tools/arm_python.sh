#!/bin/sh
# Usage: arm_python.sh FOLDER PACKAGE...
# Unpacks Debian's Python for aarch64 and those wheels there, changing nothing in the system.
# FOLDER/python runs it under qemu.
set -eu

mkdir -p "$1"
folder=$(cd "$1" && pwd)
shift

mkdir -p "$folder/state/lists/partial" "$folder/cache/archives/partial" "$folder/root"
: >"$folder/state/status"
apt_get() {
    apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o Debug::NoLocking=1 \
        -o Dir::State="$folder/state" -o Dir::State::status="$folder/state/status" \
        -o Dir::Cache="$folder/cache" -o APT::Sandbox::User="$(id -un)" "$@"
}
apt_get update
apt_get install --download-only --no-install-recommends -y python3 libpython3-dev libstdc++6
for package in "$folder"/cache/archives/*.deb; do
    dpkg-deb --extract "$package" "$folder/root"
done

cat >"$folder/python" <<END
#!/bin/sh
export PYTHONHOME="$folder/root/usr" PYTHONPATH="$folder/site\${PYTHONPATH:+:\$PYTHONPATH}"
exec qemu-aarch64 -cpu cortex-a72 -L "$folder/root" "$folder/root/usr/bin/python3" "\$@"
END
chmod +x "$folder/python"

version=$("$folder/python" -c 'import sys; print("%d.%d" % sys.version_info[:2])')
python -m pip install --quiet --target "$folder/site" --python-version "$version" \
    --only-binary :all: --platform manylinux_2_28_aarch64 --platform manylinux2014_aarch64 "$@"

# shellcheck shell=bash disable=SC2154
# The stages of scripts/test that use Sleve from outside the checkout, in the folder $scratch.

# build_project SOURCE BUILD [CMAKE OPTION...]
build_project() {
    cmake -S "$1" -B "$2" -G Ninja --log-level=WARNING --no-warn-unused-cli "${@:3}" >/dev/null
    cmake --build "$2" --parallel "$cores"
}

check_deb() {
    dpkg-deb --extract "$scratch"/packages/*.deb "$scratch/deb"
    "$scratch/deb/usr/bin/sleve" --version
    cp -r tests/package/consumer "$scratch/deb-user"
    build_project "$scratch/deb-user" "$scratch/deb-user/build" -DCMAKE_PREFIX_PATH="$scratch/deb/usr"
    "$scratch/deb-user/build/consumer"
    "$scratch/deb-user/build/loader" "$scratch/deb/usr/share/sleve/models/mug.obj"
}

# run_with_pkg_config PREFIX MODULE SOURCE [FLAG...]
run_with_pkg_config() {
    local folder flags
    folder=$(dirname "$(find "$1" -name sleve.pc)")
    flags=$(PKG_CONFIG_PATH=$folder pkg-config --cflags --libs "$2")
    # shellcheck disable=SC2086
    g++ -std=c++20 -Wall -Wextra -Werror "${@:3}" $flags -o "$scratch/program"
    "$scratch/program"
}

# A host that sets one of GLM's macros gets the right answer, or no program and the macro's name.
check_glm_macros() {
    run_with_pkg_config "$1" sleve tests/package/consumer/main.cpp -DGLM_FORCE_{INTRINSICS,DEFAULT_ALIGNED_GENTYPES}
    run_with_pkg_config "$1" sleve tests/package/consumer/main.cpp -DGLM_FORCE_QUAT_DATA_XYZW
    rm "$scratch/program"
    run_with_pkg_config "$1" sleve tests/package/consumer/main.cpp -DGLM_FORCE_QUAT_DATA_WXYZ -O2 -Wl,--gc-sections \
        2>"$scratch/refusal" || true
    [[ ! -e $scratch/program ]] || fail "a host with another layout of quaternions links"
    grep -q GLM_FORCE_QUAT_DATA_WXYZ "$scratch/refusal" || fail "the linker does not name the macro"
}

check_tarball() {
    local prefix=$scratch/tarball
    mkdir "$prefix"
    tar -xzf "$scratch"/packages/*.tar.gz -C "$prefix" --strip-components=1
    "$prefix/bin/sleve" --version
    run_with_pkg_config "$prefix" sleve tests/package/consumer/main.cpp
    check_glm_macros "$prefix"

    echo "The README's example:"
    awk '/^```/ && inside { exit } inside { print } /^```cpp/ { inside = 1 }' README.md >"$scratch/readme.cpp"
    run_with_pkg_config "$prefix" sleve-io "$scratch/readme.cpp"
}

check_embedding_examples() {
    cmake --install build/release --prefix "$scratch/installed" >/dev/null
    cp -r demos/embed "$scratch/embed"
    build_project "$scratch/embed" "$scratch/embed/build" -DCMAKE_PREFIX_PATH="$scratch/installed"
    # The project leaves out an example whose library it cannot find.
    local example
    for example in demos/embed/*/; do
        [[ -d $scratch/embed/build/$(basename "$example") ]] || fail "the package cannot build $example"
    done
    ctest --test-dir "$scratch/embed/build" --output-on-failure --no-tests=error
}

stage_package() {
    build release
    cpack --config build/release/CPackConfig.cmake -B "$scratch/packages" >/dev/null
    check_deb
    check_tarball
    check_embedding_examples
}

# Every library's headers may be installed here, so a build that succeeds proves nothing by itself.
check_core_headers() {
    local foreign
    ninja -C "$1" -t deps | grep -o '/usr/include/.*' | sort -u >"$scratch/headers"
    grep -q /glm/ "$scratch/headers" || fail "the build recorded no headers"
    on_debian_12 || return 0
    foreign=$(xargs realpath <"$scratch/headers" | xargs dpkg-query --search | cut -d: -f1 | sort -u |
        grep -vE '^(libglm|libhwy|libc6|linux-libc|libstdc\+\+-[0-9]+)-dev$' || true)
    [[ -z $foreign ]] || fail "the core includes headers of: $foreign"
    echo "The core includes only GLM, Highway and the standard library."
}

stage_fetch() {
    # A repository of the files as they are now, committed or not.
    local origin=$scratch/origin user=$scratch/fetch-user
    git init -q -b main "$origin"
    git --git-dir "$origin/.git" --work-tree . add -A
    git -C "$origin" -c user.name=test -c user.email=test -c commit.gpgsign=false commit -q -m Snapshot
    cp -r tests/package/consumer "$user"

    build_project "$user" "$user/build" -DSLEVE_URL="file://$origin" -DSLEVE_WERROR=ON -DSLEVE_BUILD_IO=OFF \
        -DCMAKE_DISABLE_FIND_PACKAGE_{PkgConfig,pugixml,nlohmann_json,CLI11,TBB,Catch2,box2d}=ON
    "$user/build/consumer"
    check_core_headers "$user/build"

    # With the default options again, sleve::io is built too. These are a game's flags, which reach Sleve.
    build_project "$user" "$user/build" -USLEVE_BUILD_IO '-UCMAKE_DISABLE_FIND_PACKAGE_*' \
        -DCMAKE_CXX_FLAGS="-Ofast -ffast-math $(echo -DGLM_FORCE_{QUAT_DATA_WXYZ,INTRINSICS,DEFAULT_ALIGNED_GENTYPES})"
    "$user/build/consumer"
    "$user/build/loader" demos/models/mug.obj
}

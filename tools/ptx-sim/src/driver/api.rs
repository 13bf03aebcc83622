//! The exported functions. Each has the prototype that `cuda.h` gives it, and its caller must
//! keep the contract documented there. An `Option<&mut T>` is a pointer that may be null.

use super::{PUSHED, code, initialise, with_context, with_driver};
use crate::config::Config;
use crate::device::{Kernel, ModuleId};
use crate::error::{Result, Status};
use crate::run::Shape;
use std::ffi::{CStr, c_char, c_void};
use std::mem::MaybeUninit;
use std::slice;

type Out<'a, T> = Option<&'a mut MaybeUninit<T>>;

const CONTEXT_HANDLE: usize = 0xC0DA;
const LIMIT_STACK_SIZE: i32 = 0;
const JIT_ERROR_LOG_BUFFER: i32 = 5;
const JIT_ERROR_LOG_BUFFER_SIZE_BYTES: i32 = 6;
const MEM_ATTACH_GLOBAL: u32 = 1;
const FUNC_ATTRIBUTE_MAX_THREADS_PER_BLOCK: i32 = 0;

fn ensure(condition: bool, status: Status) -> Result<()> {
    if condition { Ok(()) } else { Err(status.because("bad argument")) }
}

fn give<T>(out: Out<T>, value: T) -> Result<()> {
    out.ok_or_else(|| Status::InvalidValue.because("a null pointer"))?.write(value);
    Ok(())
}

/// # Safety
/// The pointer is null or leads to a C string that outlives the call.
unsafe fn text<'a>(pointer: *const c_char) -> Result<&'a str> {
    ensure(!pointer.is_null(), Status::InvalidValue)?;
    // SAFETY: the caller's promise.
    let text = unsafe { CStr::from_ptr(pointer) };
    text.to_str().map_err(|_| Status::InvalidValue.because("the text is not UTF-8"))
}

/// Writes as much of a text as fits, with its terminator, and gives the length written.
///
/// # Safety
/// `buffer` has room for `capacity` bytes, at least one.
unsafe fn write_text(text: &str, buffer: *mut u8, capacity: usize) -> usize {
    let length = text.len().min(capacity - 1);
    // SAFETY: `length + 1` is at most the capacity.
    unsafe {
        buffer.copy_from_nonoverlapping(text.as_ptr(), length);
        buffer.add(length).write(0);
    }
    length
}

// A module's handle is its index plus one. A kernel's has its module's in the high half.
fn module_of(handle: u64) -> ModuleId {
    ModuleId((handle as u32).wrapping_sub(1))
}

fn kernel_of(handle: u64) -> Kernel {
    Kernel { module: module_of(handle >> 32), index: handle as u32 }
}

#[unsafe(no_mangle)]
extern "C" fn cuInit(flags: u32) -> i32 {
    code(ensure(flags == 0, Status::InvalidValue).and_then(|()| initialise()))
}

#[unsafe(no_mangle)]
extern "C" fn cuGetErrorName(status: i32, name: Out<*const c_char>) -> i32 {
    let known = Status::describe(status).map(|(name, _)| name.as_ptr());
    code(give(name, known.unwrap_or_default()).and(ensure(known.is_some(), Status::InvalidValue)))
}

#[unsafe(no_mangle)]
extern "C" fn cuGetErrorString(status: i32, text: Out<*const c_char>) -> i32 {
    let known = Status::describe(status).map(|(_, text)| text.as_ptr());
    code(give(text, known.unwrap_or_default()).and(ensure(known.is_some(), Status::InvalidValue)))
}

#[unsafe(no_mangle)]
extern "C" fn cuDeviceGet(device: Out<i32>, ordinal: i32) -> i32 {
    with_driver(|_| ensure(ordinal == 0, Status::InvalidDevice).and_then(|()| give(device, 0)))
}

#[unsafe(no_mangle)]
extern "C" fn cuDeviceGetAttribute(value: Out<i32>, attribute: i32, device: i32) -> i32 {
    with_driver(|driver| {
        ensure(device == 0, Status::InvalidDevice)?;
        let config = driver.device.config();
        let known = match attribute {
            1 | 39 => config.threads,     // MAX_THREADS_PER_BLOCK, _PER_MULTIPROCESSOR
            8 => Config::SHARED_BYTES,    // MAX_SHARED_MEMORY_PER_BLOCK
            10 => 32,                     // WARP_SIZE
            16 => config.multiprocessors, // MULTIPROCESSOR_COUNT
            17 | 41 => 1,                 // KERNEL_EXEC_TIMEOUT, UNIFIED_ADDRESSING
            75 => config.capability / 10, // COMPUTE_CAPABILITY_MAJOR
            76 => config.capability % 10, // COMPUTE_CAPABILITY_MINOR
            83 | 89 => config.managed,    // MANAGED_MEMORY, CONCURRENT_MANAGED_ACCESS
            _ => return Err(Status::InvalidValue.because("unknown attribute")),
        };
        give(value, known as i32)
    })
}

#[unsafe(no_mangle)]
extern "C" fn cuDevicePrimaryCtxRetain(context: Out<usize>, device: i32) -> i32 {
    with_driver(|driver| {
        ensure(device == 0, Status::InvalidDevice)?;
        give(context, CONTEXT_HANDLE)?;
        driver.retained += 1;
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "C" fn cuDevicePrimaryCtxRelease_v2(device: i32) -> i32 {
    with_driver(|driver| {
        ensure(device == 0, Status::InvalidDevice)?;
        ensure(driver.retained > 0, Status::InvalidContext)?;
        driver.retained -= 1;
        if driver.retained == 0 {
            driver.device.reset();
            driver.failure = None;
        }
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "C" fn cuCtxPushCurrent_v2(context: usize) -> i32 {
    with_driver(|driver| {
        ensure(context == CONTEXT_HANDLE && driver.retained > 0, Status::InvalidContext)?;
        PUSHED.set(PUSHED.get() + 1);
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "C" fn cuCtxPopCurrent_v2(context: Out<usize>) -> i32 {
    with_driver(|_| {
        ensure(PUSHED.get() > 0, Status::InvalidContext)?;
        PUSHED.set(PUSHED.get() - 1);
        context.map_or(Ok(()), |context| give(Some(context), CONTEXT_HANDLE))
    })
}

#[unsafe(no_mangle)]
extern "C" fn cuCtxSetLimit(limit: i32, value: u64) -> i32 {
    with_context(|driver| {
        ensure(limit == LIMIT_STACK_SIZE, Status::InvalidValue)?;
        driver.device.set_stack_bytes(value)
    })
}

#[unsafe(no_mangle)]
extern "C" fn cuCtxGetLimit(value: Out<u64>, limit: i32) -> i32 {
    with_context(|driver| {
        ensure(limit == LIMIT_STACK_SIZE, Status::InvalidValue)?;
        give(value, driver.device.stack_bytes())
    })
}

#[unsafe(no_mangle)]
extern "C" fn cuCtxSynchronize() -> i32 {
    with_context(|_| Ok(()))
}

#[unsafe(no_mangle)]
extern "C" fn cuMemGetInfo_v2(free: Out<u64>, total: Out<u64>) -> i32 {
    with_context(|driver| {
        give(free, driver.device.free_bytes())?;
        give(total, driver.device.config().memory)
    })
}

#[unsafe(no_mangle)]
extern "C" fn cuMemAlloc_v2(address: Out<u64>, bytes: u64) -> i32 {
    with_context(|driver| give(address, driver.device.allocate(bytes, false)?))
}

#[unsafe(no_mangle)]
extern "C" fn cuMemAllocManaged(address: Out<u64>, bytes: u64, flags: u32) -> i32 {
    with_context(|driver| {
        ensure(flags == MEM_ATTACH_GLOBAL, Status::InvalidValue)?;
        give(address, driver.device.allocate(bytes, true)?)
    })
}

#[unsafe(no_mangle)]
extern "C" fn cuMemFree_v2(address: u64) -> i32 {
    with_context(|driver| driver.device.release(address))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn cuMemcpyHtoD_v2(to: u64, from: *const u8, bytes: usize) -> i32 {
    with_context(|driver| {
        let to = driver.device.bytes(to, bytes)?;
        // SAFETY: the caller gives that many readable bytes.
        unsafe { from.copy_to(to.as_mut_ptr(), bytes) };
        Ok(())
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn cuMemcpyDtoH_v2(to: *mut u8, from: u64, bytes: usize) -> i32 {
    with_context(|driver| {
        let from = driver.device.bytes(from, bytes)?;
        // SAFETY: the caller gives that many writable bytes.
        unsafe { to.copy_from(from.as_ptr(), bytes) };
        Ok(())
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn cuModuleLoadDataEx(
    module: Out<u64>,
    image: *const c_char,
    option_count: u32,
    options: *const i32,
    values: *mut *mut c_void,
) -> i32 {
    with_context(|driver| {
        // SAFETY: an image that is PTX is a C string.
        let loaded = driver.device.load(unsafe { text(image) }?);
        if let Err(error) = &loaded
            && option_count > 0
        {
            let count = option_count as usize;
            // SAFETY: the caller gives that many options and values.
            let (options, values) = unsafe {
                (slice::from_raw_parts(options, count), slice::from_raw_parts_mut(values, count))
            };
            let find = |wanted| options.iter().position(|&option| option == wanted);
            if let Some(log) = find(JIT_ERROR_LOG_BUFFER)
                && let Some(size) = find(JIT_ERROR_LOG_BUFFER_SIZE_BYTES)
                && let capacity @ 1.. = values[size] as u32
            {
                // SAFETY: the two options are a buffer and its size.
                let length =
                    unsafe { write_text(&error.detail, values[log].cast(), capacity as usize) };
                values[size] = std::ptr::without_provenance_mut(length);
            }
        }
        give(module, u64::from(loaded?.0) + 1)
    })
}

#[unsafe(no_mangle)]
extern "C" fn cuModuleUnload(module: u64) -> i32 {
    with_context(|driver| driver.device.unload(module_of(module)))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn cuModuleGetFunction(out: Out<u64>, module: u64, name: *const c_char) -> i32 {
    with_context(|driver| {
        // SAFETY: the name is a C string.
        let kernel = driver.device.kernel(module_of(module), unsafe { text(name) }?)?;
        give(out, module << 32 | u64::from(kernel.index))
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn cuModuleGetGlobal_v2(
    address: Out<u64>,
    bytes: Out<u64>,
    module: u64,
    name: *const c_char,
) -> i32 {
    with_context(|driver| {
        // SAFETY: the name is a C string.
        let found = driver.device.global(module_of(module), unsafe { text(name) }?)?;
        for (out, value) in [(address, found.0), (bytes, found.1)] {
            if let Some(out) = out {
                out.write(value);
            }
        }
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "C" fn cuFuncGetAttribute(value: Out<i32>, attribute: i32, kernel: u64) -> i32 {
    with_context(|driver| {
        ensure(attribute == FUNC_ATTRIBUTE_MAX_THREADS_PER_BLOCK, Status::InvalidValue)?;
        give(value, driver.device.max_threads(kernel_of(kernel))? as i32)
    })
}

#[unsafe(no_mangle)]
extern "C" fn cuOccupancyMaxActiveBlocksPerMultiprocessor(
    blocks: Out<i32>,
    kernel: u64,
    threads: i32,
    dynamic_shared_bytes: usize,
) -> i32 {
    with_context(|driver| {
        driver.device.function(kernel_of(kernel))?;
        ensure(threads > 0 && dynamic_shared_bytes == 0, Status::InvalidValue)?;
        give(blocks, driver.device.config().threads as i32 / threads)
    })
}

/// Like a real launch, it succeeds even if the kernel fails: the next call reports that.
#[unsafe(no_mangle)]
unsafe extern "C" fn cuLaunchKernel(
    kernel: u64,
    grid_x: u32,
    grid_y: u32,
    grid_z: u32,
    block_x: u32,
    block_y: u32,
    block_z: u32,
    dynamic_shared_bytes: u32,
    stream: *const c_void,
    arguments: *const *const u8,
    extra: *const c_void,
) -> i32 {
    with_context(|driver| {
        let kernel = kernel_of(kernel);
        let shape = Shape { grid: [grid_x, grid_y, grid_z], block: [block_x, block_y, block_z] };
        ensure(
            dynamic_shared_bytes == 0 && stream.is_null() && extra.is_null(),
            Status::NotSupported,
        )?;
        driver.device.check_shape(kernel, shape)?;
        let params = &driver.device.function(kernel)?.params;
        ensure(params.is_empty() || !arguments.is_null(), Status::InvalidValue)?;
        let arguments = params.iter().enumerate().map(|(index, param)| {
            // SAFETY: the caller gives one pointer for each parameter, to a value of its size.
            unsafe { slice::from_raw_parts(*arguments.add(index), param.bytes as usize) }
        });
        if let Err(error) = driver.device.launch(kernel, shape, &arguments.collect::<Vec<_>>()) {
            eprintln!("ptx-sim: {error}");
            driver.failure = Some(error);
        }
        Ok(())
    })
}

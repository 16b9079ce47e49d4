# The package for find_package(Optionscope). Its users need none of the libraries that it was built with.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)
set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/Optionscope")

install(TARGETS optionscope EXPORT Optionscope INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(DIRECTORY core/optionscope TYPE INCLUDE FILES_MATCHING PATTERN "*.hpp" PATTERN json EXCLUDE)
install(FILES NOTICES.txt TYPE DOC)
install(EXPORT Optionscope NAMESPACE Optionscope:: FILE OptionscopeConfig.cmake DESTINATION "${package_folder}")
write_basic_package_version_file(OptionscopeConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES "${PROJECT_BINARY_DIR}/OptionscopeConfigVersion.cmake" DESTINATION "${package_folder}")
